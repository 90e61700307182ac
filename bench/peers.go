package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// runSingular times a script, and returns the items that it prints.
func (row *Row) runSingular(ctx context.Context, script io.Reader) (printed []string, err error) {
	cmd := exec.CommandContext(ctx, "Singular", "-q", "--no-rc")
	cmd.Stdin = script
	start := time.Now()
	out, err := cmd.Output()
	row.Singular = time.Since(start).Seconds()
	for line := range strings.Lines(string(out)) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "?") {
			err = errors.New(expr.Clip(line))
		} else if line != "" && !strings.HasPrefix(line, "//") {
			printed = append(printed, strings.Split(line, ",")...)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("on %s, Singular failed: %w", row.Name, err)
	}
	return printed, nil
}

func (row *Row) raceSingular(ctx context.Context, p *problem.Problem, ours *problem.Result) error {
	var script bytes.Buffer
	if refusal := p.Export(&script, "singular"); refusal != nil {
		row.Uncompared = refusal.Error()
		return nil //nolint:nilerr // the case is still timed
	}
	printed, err := row.runSingular(ctx, &script)
	if err != nil {
		return err
	}
	if ours.Len() == 0 {
		row.Uncompared = "the basis is empty up to the bound"
	}
	same, err := ours.SameBasis(printed)
	if !same {
		row.Fault = "the basis differs from Singular's"
	}
	return err
}

// runKBMAG times one of its programs on the problem, and has compare read what that leaves beside the path.
func (row *Row) runKBMAG(ctx context.Context, p *problem.Problem, compare func(path string) error, program string, args ...string) (err error) {
	var input bytes.Buffer
	if refusal := p.Export(&input, "kbmag"); refusal != nil {
		row.Uncompared = refusal.Error()
		return nil // the case is still timed
	}
	dir, err := os.MkdirTemp("", "lpgb")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	path := filepath.Join(dir, "group")
	if err := os.WriteFile(path, input.Bytes(), 0o600); err != nil {
		return err
	}
	start := time.Now()
	out, err := exec.CommandContext(ctx, program, append(args, path)...).CombinedOutput()
	row.KBMAG = time.Since(start).Seconds()
	if err != nil {
		return fmt.Errorf("on %s, %s failed (%w): %s", row.Name, program, err, expr.Clip(string(out)))
	}
	return compare(path)
}

// raceKBMAG times kbprog, with limits that it does not meet first, and compares its rules with ours.
func (row *Row) raceKBMAG(ctx context.Context, p *problem.Problem, ours *problem.Result) error {
	return row.runKBMAG(ctx, p, func(path string) error {
		theirs, err := problem.Load(ctx, path+".kbprog", problem.Settings{})
		if err != nil {
			return err
		}
		rules := theirs.Document().Sections[0]
		same, err := ours.SameBasis(list.Map(list.UpTo(rules.Len), rules.Line))
		if !same {
			row.Fault = "the basis differs from KBMAG's"
		}
		return err
	}, "kbprog", "-silent", "-me", "4000000", "-ms", "40000000", "-t", "10000")
}

var acceptorSize = expr.Pattern(`(?s)states\s*:=\s*rec\s*\(.*?size\s*:=\s*(\d+)`)

// raceAutgroup times autgroup with its defaults, and compares the sizes of the minimal word acceptors.
func (row *Row) raceAutgroup(ctx context.Context, p *problem.Problem, ours *problem.Result) error {
	if _, missing := exec.LookPath("autgroup"); missing != nil {
		row.Uncompared = "KBMAG's autgroup is not installed"
		return nil //nolint:nilerr // the case is still timed
	}
	err := row.runKBMAG(ctx, p, func(path string) error {
		acceptor, _ := os.ReadFile(path + ".wa") // it leaves none if it gives up
		size := acceptorSize().FindSubmatch(acceptor)
		if size == nil {
			row.KBMAG, row.Uncompared = 0, "autgroup gave no word acceptor"
			return nil
		}
		graph, err := ours.Problem().WordGraph(ctx, engine.Options{})
		if err == nil && strconv.Itoa(strings.Count(strings.Join(graph.Lines, ""), "doublecircle")) != string(size[1]) {
			row.Fault = fmt.Sprintf("the word acceptor does not have the %s states of KBMAG's", size[1])
		}
		return err
	}, "autgroup", "-silent")
	if _, gaveUp := errors.AsType[*exec.ExitError](err); gaveUp && ctx.Err() == nil {
		row.KBMAG, row.Uncompared, err = 0, err.Error(), nil
	}
	return err
}
