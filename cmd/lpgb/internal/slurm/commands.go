// Package slurm runs tasks as Slurm job arrays, through a shared folder.
//
// All state is in that folder and in Slurm. A wave file lists the tasks of one array, and is
// written before the array is submitted under the wave's name. So a new submitter finds the
// running jobs by name, whenever the old one died.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lpgb/lpgb/internal/expr"
)

// script is the whole job script. What it runs reaches it as arguments, never as shell code.
const script = "#!/bin/sh\nexec \"$@\"\n"

// Installed returns an error unless Slurm's commands are there.
func Installed() error {
	for _, name := range []string{"sbatch", "squeue", "scancel", "scontrol"} {
		if _, err := exec.LookPath(name); err != nil {
			return fmt.Errorf("--cluster slurm needs Slurm, but %s is not on the PATH; run this on a login node, or leave out --cluster", name)
		}
	}
	return nil
}

// call runs a command to its end, even after Ctrl-C, so that no job is left half submitted.
func call(input, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	defer cancel()
	var complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaints
	cmd.Env = slices.DeleteFunc(os.Environ(), interferes)
	detach(cmd)
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, expr.Abridge(strings.TrimSpace(complaints.String())))
	}
	return string(out), nil
}

// interferes reports whether a variable of the environment would filter or reshape what squeue lists
// and scancel cancels, make sbatch wait, or send the jobs or their logs elsewhere.
func interferes(variable string) bool {
	prefixes := []string{"SQUEUE_", "SCANCEL_", "SBATCH_WAIT=", "SBATCH_CLUSTERS=", "SLURM_CLUSTERS=", "SBATCH_ERROR="}
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}

var (
	// hopeless matches the reasons for which a job pends until somebody changes it or the cluster.
	hopeless = expr.Pattern(`(?i)held|^Partition|PerJob|PerNode|MaxMemPer|^QOSMin|BadConstraints|Invalid|NotAllowed|NeverSatisfied|ReqNodeNotAvail`)
	// A complaint of sbatch is about a full queue, or about the job itself, or else may pass.
	queueFull = expr.Pattern(`(?i)(Max|Grp)Submit|temporarily`)
	badJob    = expr.Pattern(`(?i)invalid|unrecognized|not available|specification|PerJob|denied`)
)

var arrayLimit = expr.Pattern(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// arraySize returns how many tasks one array may have.
func arraySize() (int, error) {
	config, err := call("", "scontrol", "show", "config")
	size := 1001 // Slurm's default
	for _, m := range arrayLimit().FindAllStringSubmatch(config, -1) {
		n, _ := strconv.Atoi(m[1])
		size = min(size, n)
	}
	if size == 0 {
		return 0, errors.New("this cluster has job arrays turned off")
	}
	return size, err
}

// A job is one element of an array.
type job struct {
	id, name, state, reason string
	index                   int
}

// ended are the states that a job never leaves. Requeued, suspended and completing jobs still count.
var ended = strings.Fields("BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED REVOKED TIMEOUT")

// jobs lists the user's jobs whose name has the prefix, with those that have lately ended.
func jobs(prefix string) (list []job, err error) {
	out, err := call("", "squeue", "--me", "--all", "--array", "--states=all", "--noheader", "--format=%F|%K|%T|%j|%r")
	for line := range strings.Lines(out) {
		f := strings.SplitN(strings.TrimSpace(line), "|", 5)
		if len(f) == 5 && strings.HasPrefix(f[3], prefix) {
			index, _ := strconv.Atoi(f[1])
			list = append(list, job{id: f[0], index: index, state: f[2], name: f[3], reason: f[4]})
		}
	}
	return list, err
}

// reserved are the options of sbatch that the folder's bookkeeping depends on.
var reserved = strings.Fields("--array --job-name --wrap --chdir --output --error --wait --clusters --test-only")

// CheckOptions refuses what sbatch would take for a script, and the reserved options.
func CheckOptions(options []string) error {
	for _, option := range options {
		name, _, _ := strings.Cut(option, "=")
		if !strings.HasPrefix(name, "--") || len(name) == 2 {
			return fmt.Errorf("an sbatch option must be written --name or --name=value, not %q", option)
		}
		if slices.ContainsFunc(reserved, func(r string) bool { return strings.HasPrefix(r, name) }) {
			return fmt.Errorf("the sbatch option %s is set by lpgb, or would hide its jobs", name)
		}
	}
	return nil
}
