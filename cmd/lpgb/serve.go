package main

import (
	"os"
	"os/signal"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/server"
)

func serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Answer JSON-RPC requests on standard input and output",
		Long: `Answer JSON-RPC 2.0 requests, one a line, until standard input closes. It opens no socket. The limits hold
for each call, and Ctrl-C only cancels the calls.
The packages for Python and GAP use this; docs/protocol.md describes it.`,
		Example: `  echo '{"jsonrpc": "2.0", "id": 1, "method": "version"}' | lpgb serve`,
		Args:    cobra.NoArgs,
		// The server has its own answer to signals.
		PersistentPreRun: func(*cobra.Command, []string) {},
	}
	l := new(limits)
	l.addLimits(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		_, release, err := l.bounded(cmd.Context())
		if err != nil {
			return err
		}
		release()
		// A client's terminal sends its Ctrl-C here too, and that must not lose the handles.
		interrupts := make(chan os.Signal, 1)
		signal.Notify(interrupts, os.Interrupt)
		ctx, stop := signal.NotifyContext(cmd.Context(), terminations()...)
		defer stop()
		return server.Serve(ctx, os.Stdin, os.Stdout, server.Config{
			Version: describeVersion(), Threads: l.threads, MaxRequest: server.MaxRequest, Limits: l.bounded, Interrupts: interrupts,
		})
	}
	return cmd
}
