package main

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/files"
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
	addTo(cmd, &to, files.Writers()...)
	return translating(cmd, in, func(p *problem.Problem) error {
		if out.json {
			return out.document(p.Document())
		}
		to = strings.ToLower(to)
		if _, bounded := p.Bound().Get(); bounded && (to == "ms" || to == "kbmag") {
			note("the %s format has no place for the bound %s", to, p.Bound())
		}
		return out.write(func(w io.Writer) error { return p.Export(w, to) })
	})
}

// translating makes a command read a problem, within limits, and write it in another form.
func translating(cmd *cobra.Command, in *input, write func(*problem.Problem) error) *cobra.Command {
	return limited(cmd, func(ctx context.Context, l *limits, args []string) error {
		p, err := in.load(ctx, args[0], l.threads)
		if err != nil {
			return err
		}
		p, err = in.reorder(ctx, p, engine.Options{Threads: l.threads})
		if err := cmp.Or(err, context.Cause(ctx)); err != nil {
			return err
		}
		l.settle()
		return write(p)
	})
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
	cmd.Flags().StringVar(&into, "into", "skew", "the `RING`: skew for the skew polynomial ring, or difference for the letterplace ring")
	complete(cmd, "into", "skew", "difference")
	return translating(cmd, in, func(p *problem.Problem) error {
		d, err := p.Embed(into)
		if err != nil {
			return err
		}
		return out.document(d)
	})
}

func exampleCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "example NAME [ARG...]",
		Short:   "Print a problem file from a built-in family",
		Example: "  lpgb example coxeter E8\n  lpgb example G 3 5 6 2 --homogenize --degree 12",
		Args:    cobra.ArbitraryArgs,
	}
	long := append(make([]byte, 0, 1<<12), cmd.Short+":\n"...)
	for _, family := range bench.Families() {
		name, _, _ := strings.Cut(family, " ")
		long, cmd.ValidArgs = append(long, "\n  "+family...), append(cmd.ValidArgs, name)
	}
	cmd.Long = string(long)
	in, out := addInput(cmd), addOutput(cmd)
	out.inputs = func(*cobra.Command, []string) []string { return nil }
	_ = cmd.Flags().MarkHidden("from") // the flag exists
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return cmd.Help()
		}
		text, err := bench.Example(args[0], args[1:], in.homogenize)
		if err != nil {
			return err
		}
		if keys := in.keys(); len(keys) > 0 || in.reorders() || out.json {
			p, err := problem.Read(cmd.Context(), args[0], strings.NewReader(text), problem.Settings{From: "native", Keys: keys})
			if err == nil {
				p, err = in.reorder(cmd.Context(), p, engine.Options{})
			}
			if err != nil {
				return err
			}
			return out.document(p.Document())
		}
		return out.write(func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		})
	}
	return cmd
}
