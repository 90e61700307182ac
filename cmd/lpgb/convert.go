package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/task"
)

func convertCommand() *cobra.Command {
	var to string
	cmd := &cobra.Command{
		Use:     "convert FILE",
		Short:   "Write the same problem for another system",
		Example: "  lpgb convert braid3.alg --degree 11 --to singular",
		Args:    cobra.ExactArgs(1),
	}
	in, out := addInput(cmd), addOutput(cmd)
	addTo(cmd, &to)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		t, err := in.load(args[0])
		switch {
		case err != nil:
			return err
		case out.json:
			return out.document(t.Presentation())
		case to == "ms" && t.Info().Degree >= 0:
			note("the ms format has no place for the bound %d", t.Info().Degree)
		}
		return out.write(func(w io.Writer) error { return t.Export(w, to, nil) })
	}
	return cmd
}

func embedCommand() *cobra.Command {
	var into string
	cmd := &cobra.Command{
		Use:     "embed FILE",
		Short:   "Map the relations into the skew or the letterplace ring",
		Example: "  lpgb embed braid3.alg --into difference",
		Args:    cobra.ExactArgs(1),
	}
	in, out := addInput(cmd), addOutput(cmd)
	cmd.Flags().StringVar(&into, "into", "skew", "the `RING`: skew (by ι) or difference (by ι′)")
	complete(cmd, "into", "skew", "difference")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if into != "skew" && into != "difference" {
			return fmt.Errorf("--into takes skew or difference, not %q", into)
		}
		t, err := in.load(args[0])
		if err != nil {
			return err
		}
		free, err := t.Free()
		if err != nil {
			return err
		}
		d, err := free.Embed(into == "difference")
		if err != nil {
			return err
		}
		return out.document(d)
	}
	return cmd
}

func exampleCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "example NAME [ARG...]",
		Short:   "Print a problem file from a built-in family",
		Example: "  lpgb example coxeter E8\n  lpgb example G 3 5 6 2 --homogenize --degree 12",
		Args:    cobra.ArbitraryArgs,
	}
	long := append(make([]byte, 0, 1<<12), cmd.Short+":\n"...)
	for _, f := range bench.Families() {
		long = fmt.Appendf(long, "\n  %-22s %s", f.Name+" "+f.Args, f.About)
		cmd.ValidArgs = append(cmd.ValidArgs, f.Name)
	}
	cmd.Long = string(long)
	in, out := addInput(cmd), addOutput(cmd)
	_ = cmd.Flags().MarkHidden("from") // the flag exists
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return cmd.Help()
		}
		text, err := bench.Example(args[0], args[1:], in.homogenize)
		if err != nil {
			return err
		}
		p, err := format.Read(args[0], strings.NewReader(text), "native")
		if err != nil {
			return err
		}
		if changed := in.override(p); changed != p || out.json {
			t, err := task.New(changed, false)
			if err != nil {
				return err
			}
			return out.document(t.Presentation())
		}
		return out.write(func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		})
	}
	return cmd
}
