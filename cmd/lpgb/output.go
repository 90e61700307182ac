package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/internal/task"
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
		seen := map[string]string{}
		for _, name := range []string{"output", "checkpoint", "certificate", "report"} {
			flag := cmd.Flags().Lookup(name)
			if flag == nil || flag.Value.String() == "" || name == "output" && out.path == "-" {
				continue
			}
			path := flag.Value.String()
			if other := seen[path]; other != "" {
				return fmt.Errorf("--%s and --%s name the same file", other, name)
			}
			if err := atomicfile.Check(path); err != nil {
				return err
			}
			seen[path] = name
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

// lines writes a bare list or, in JSON, an object that holds it.
func (out *output) lines(name string, lines []string) error {
	if !out.json {
		name = ""
	}
	return out.document(format.Document{Sections: []format.Section{format.Lines(name, lines)}})
}

func (out *output) answer(a task.Answer) error {
	if err := out.document(format.Document{Keys: a.Keys}); err != nil || a.Hint == "" {
		return err
	}
	note("%s", a.Hint)
	return exitUnknown
}
