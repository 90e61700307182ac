package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// HasSingular reports whether Singular is installed.
func HasSingular() bool {
	_, err := exec.LookPath("Singular")
	return err == nil
}

func (row *Row) raceSingular(ctx context.Context, p *problem.Problem, ours *problem.Result) error {
	var script bytes.Buffer
	if refusal := p.Export(&script, "singular"); refusal != nil {
		row.Uncompared = refusal.Error()
		return nil //nolint:nilerr // the case is still timed
	}
	cmd := exec.CommandContext(ctx, "Singular", "-q", "--no-rc")
	cmd.Stdin = &script
	start := time.Now()
	out, err := cmd.Output()
	row.Singular = time.Since(start).Seconds()
	var printed []string
	for line := range strings.Lines(string(out)) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "?") {
			err = errors.New(expr.Clip(line))
		} else if line != "" && !strings.HasPrefix(line, "//") {
			printed = append(printed, strings.Split(line, ",")...)
		}
	}
	if err != nil {
		return fmt.Errorf("on %s, Singular failed: %w", row.Name, err)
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

// HasKBMAG reports whether KBMAG's kbprog is installed.
func HasKBMAG() bool {
	_, err := exec.LookPath("kbprog")
	return err == nil
}

// raceKBMAG times kbprog, with limits that it does not meet first, and compares its rules with ours.
func (row *Row) raceKBMAG(ctx context.Context, p *problem.Problem, ours *problem.Result) (err error) {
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
	out, err := exec.CommandContext(ctx, "kbprog", "-silent", "-me", "4000000", "-ms", "40000000", "-t", "10000", path).CombinedOutput()
	row.KBMAG = time.Since(start).Seconds()
	if err != nil {
		return fmt.Errorf("on %s, kbprog failed (%w): %s", row.Name, err, expr.Clip(string(out)))
	}
	theirs, err := problem.Load(ctx, path+".kbprog", problem.Settings{})
	if err != nil {
		return err
	}
	rules := theirs.Document().Sections[0]
	same, err := ours.SameBasis(list.Map(list.UpTo(rules.Len()), rules.Line))
	if !same {
		row.Fault = "the basis differs from KBMAG's"
	}
	return err
}
