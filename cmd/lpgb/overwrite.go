package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/memory"
)

// This file decides which files a command may replace.

// usualInputs returns the files that most commands read: their first argument, and those of two flags.
func usualInputs(cmd *cobra.Command, args []string) []string {
	return []string{args[0], flagValue(cmd, "input"), flagValue(cmd, "against")}
}

// flagValue is "" for a flag that the command lacks.
func flagValue(cmd *cobra.Command, name string) string {
	if flag := cmd.Flags().Lookup(name); flag != nil {
		return flag.Value.String()
	}
	return ""
}

// namesInput reports whether a path is the ordinary file that an input is, by whatever link. The input - is standard input.
func namesInput(path, input string) bool {
	read, err := os.Stat(input)
	if input == "-" {
		read, err = os.Stdin.Stat()
	}
	written, errWritten := os.Stat(path)
	return err == nil && errWritten == nil && read.Mode().IsRegular() && os.SameFile(read, written)
}

func errReplacesInput(flag, path string) error {
	return fmt.Errorf("--%s would replace %s, which this command reads; name another file", flag, path)
}

// check looks at every flag that names a file to write, before any work starts.
func (out *output) check(cmd *cobra.Command, args []string) error {
	type target struct{ flag, path string }
	seen := []target{{"standard output", "/dev/stdout"}}
	for _, name := range []string{"output", "checkpoint", "certificate", "report"} {
		path := flagValue(cmd, name)
		if path == "" || name == "output" && path == "-" {
			continue
		}
		if name == "output" {
			seen = nil
		}
		for _, other := range seen {
			// Standard output may take one thing after another, but it must not be replaced.
			if atomicfile.Same(other.path, path) && (other.flag[0] == '-' || !atomicfile.IsStream(path)) {
				return fmt.Errorf("%s and --%s name the same file", other.flag, name)
			}
		}
		if name == "checkpoint" && atomicfile.IsStream(path) {
			return errors.New("a checkpoint must be an ordinary file")
		}
		if slices.ContainsFunc(out.inputs(cmd, args), func(input string) bool { return namesInput(path, input) }) {
			// Whether gb carries a result on is known only once it has read the file.
			mayCarryOn := cmd.Name() == "gb" && (name == "output" || name == "checkpoint") && !atomicfile.IsStream(path)
			if !mayCarryOn {
				return errReplacesInput(name, path)
			}
			out.inPlace = name
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
		seen = append(seen, target{"--" + name, path})
	}
	return nil
}

// holdsWork reports whether to write to a path would replace something.
func holdsWork(path string) bool {
	info, err := os.Stat(path)
	return err == nil && path != "-" && info.Size() > 0 && !atomicfile.IsStream(path)
}

// beside returns a name that is still free, and says that it is used in place of path.
func beside(path, why string) string {
	name := path + ".stopped"
	for n := 2; ; n++ {
		if _, err := os.Lstat(name); err != nil {
			note("%s %s, so it was left as it is; this run writes to %s", path, why, name)
			return name
		}
		name = fmt.Sprintf("%s.stopped-%d", path, n)
	}
}

// spared returns where a stopped run writes what does not name its problem, such as an answer or a script for another system.
// It cannot be compared with the file that is there, and so never replaces it.
func spared(path string) string {
	if !holdsWork(path) {
		return path
	}
	return beside(path, "may be from a run that got further")
}

// sparedBy returns where a stopped run writes its result.
func sparedBy(ctx context.Context, path string, r *problem.Result) string {
	if info, err := os.Stat(path); err == nil && uint64(info.Size()) > memory.LimitOf(ctx)/8 {
		return spared(path) // to read it could pass the memory limit
	}
	return unlessBehind(ctx, path, r)
}

// unlessBehind returns the path, or one beside it if that holds a result which is further on.
func unlessBehind(ctx context.Context, path string, r *problem.Result) string {
	if isFurtherOn(ctx, path, r) {
		return beside(path, "is at least as far on")
	}
	return path
}

func isFurtherOn(ctx context.Context, path string, r *problem.Result) bool {
	if !holdsWork(path) {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // it is only read
	return r.Behind(context.WithoutCancel(ctx), file)
}
