package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
)

// Work does this array element's task of a wave. Run reports whether the task finished. On Slurm's
// warning of the time limit, its context ends and the job requeues itself.
func Work(ctx context.Context, dir, wave string, run func(ctx context.Context, args []string) bool) error {
	tasks, err := ReadJSON[[]Task](filepath.Join(dir, "waves", wave+".json"))
	if err != nil {
		return err
	}
	index, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if err != nil || index < 0 || index >= len(tasks) {
		return errors.New("this command runs only as an element of one of lpgb's job arrays")
	}
	if err := os.Chdir(dir); err != nil {
		return err
	}
	warned, release := onWarning(ctx)
	defer release()
	if run(warned, tasks[index].Args) {
		return os.WriteFile(filepath.Join("done", tasks[index].Name), nil, 0o666)
	}
	if warned.Err() != nil && ctx.Err() == nil && requeues() < maxRequeues {
		_, err = call("", "scontrol", "requeue", fmt.Sprintf("%s_%d", os.Getenv("SLURM_ARRAY_JOB_ID"), index))
	}
	return errors.Join(err, fmt.Errorf("task %s did not finish", tasks[index].Name))
}

// maxRequeues ends the loop when one degree takes longer than the time limit.
const maxRequeues = 10

func requeues() int {
	n, _ := strconv.Atoi(os.Getenv("SLURM_RESTART_COUNT"))
	return n
}
