package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
)

// output holds the flags that say where an answer goes.
type output struct {
	path string
	json bool
}

// addOutput also checks, before any work starts, every flag that names a file to write.
func addOutput(cmd *cobra.Command) *output {
	out := new(output)
	cmd.Flags().StringVar(&out.path, "output", "", "write to `FILE`, which is replaced atomically")
	cmd.Flags().BoolVar(&out.json, "json", false, "write JSON")
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		type target struct{ flag, path string }
		seen := []target{{"standard output", "/dev/stdout"}}
		for _, name := range []string{"output", "checkpoint", "certificate", "report"} {
			flag := cmd.Flags().Lookup(name)
			if flag == nil || flag.Value.String() == "" || name == "output" && out.path == "-" {
				continue
			}
			path := flag.Value.String()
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
			if err := atomicfile.Check(path); err != nil {
				return err
			}
			seen = append(seen, target{"--" + name, path})
		}
		return nil
	}
	return out
}

func (out *output) write(write func(io.Writer) error) error {
	if out.path != "" && out.path != "-" {
		return atomicfile.Write(out.path, write)
	}
	err := write(os.Stdout)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write to standard output: %w", e.Err)
	}
	return err
}

func (out *output) document(d format.Document) error {
	if out.json {
		return out.write(d.WriteJSON)
	}
	return out.write(d.Write)
}

// answer prints an answer with its notes, and returns its exit code.
func (out *output) answer(a *problem.Answer) error {
	write := a.Write
	if out.json {
		write = a.WriteJSON
	}
	if a.Fault != nil {
		complain(a.Fault)
	}
	notes(a.Notes)
	if err := out.write(write); err != nil {
		return err
	}
	return exitCode(a)
}

func exitCode(a *problem.Answer) error {
	return map[engine.Answer]error{engine.No: exitNo, engine.Unknown: exitUnknown}[a.Verdict]
}
