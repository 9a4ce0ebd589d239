package sweep

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"heur/internal/files/atomicfile"
)

const slurmFolder = "slurm"

// Submission tells what [Sweep.Submit] has handed to Slurm.
type Submission struct {
	ArrayJob, GatherJob string
	Tasks               int
	// Folder holds the scripts, and will hold the logs.
	Folder string
}

// Submit hands the sweep to Slurm: a job array with one shard for each variant,
// and a job that gathers the results once all have ended, well or badly. The
// command is the program and the arguments that run this sweep from the current
// folder; the jobs add --shard or --gather after its second word, and --workers,
// since not every site confines a job to the CPUs that it asks for.
func (s *Sweep) Submit(ctx context.Context, command []string) (Submission, error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return Submission{}, fmt.Errorf("this machine has no Slurm: %w; --shard serves other schedulers", err)
	}
	here, err := os.Getwd()
	if err != nil {
		return Submission{}, err
	}
	submission := Submission{Tasks: len(s.variants), Folder: filepath.Join(s.options.Out, slurmFolder)}
	// Slurm reads a log's whole path as a pattern, in which a backslash cannot be escaped.
	logTo := "--output=" + strings.ReplaceAll(absolute(submission.Folder), "%", "%%") + "/"
	if strings.Contains(logTo, `\`) {
		return Submission{}, fmt.Errorf("the path %s has a backslash, so Slurm cannot log there: choose another output folder", absolute(submission.Folder))
	}
	if err := os.MkdirAll(submission.Folder, 0o777); err != nil {
		return Submission{}, err
	}
	array, gather := s.jobs(here, command)
	if submission.ArrayJob, err = array.submit(ctx, submission.Folder, logTo+"solve-%a.log"); err != nil {
		return Submission{}, err
	}
	if submission.GatherJob, err = gather.submit(ctx, submission.Folder, logTo+"gather.log", "--dependency=afterany:"+submission.ArrayJob); err != nil {
		return Submission{}, fmt.Errorf("job array %s is queued, but the job that gathers it is not (use --gather when it has ended): %w", submission.ArrayJob, err)
	}
	return submission, nil
}

// job is a batch script.
type job struct {
	file, text string
}

// jobs returns the two scripts. Users' text stands only in quoted words: none
// goes into a directive, where Slurm would expand it by rules of its own.
func (s *Sweep) jobs(here string, command []string) (array, gather job) {
	tasks, cpus := len(s.variants), max(s.options.Workers, 1)
	script := func(name, flag string, work time.Duration, directives ...string) job {
		const margin = 10 * time.Minute
		directives = append(directives, "--job-name=heur-"+name, fmt.Sprintf("--cpus-per-task=%d", cpus))
		if s.options.longestRun() > 0 {
			directives = append(directives, fmt.Sprintf("--time=%.0f", math.Ceil((work+work/4+margin).Minutes())))
		}
		return job{name + ".sh", fmt.Sprintf("#!/bin/sh\n#SBATCH %s\ncd %s || exit 2\nexec %s %s --workers=%d %s\n",
			strings.Join(directives, "\n#SBATCH "), quote(here), quote(command[:2]...), flag, cpus, quote(command[2:]...))}
	}
	solving := s.options.longestRun() * time.Duration(s.options.Seeds)
	gathering := (s.options.longestRun()/polishShare*polishRounds + time.Minute) * time.Duration(tasks)
	return script("solve", fmt.Sprintf(`--shard "$SLURM_ARRAY_TASK_ID/%d"`, tasks), solving, fmt.Sprintf("--array=1-%d", tasks)),
		script("gather", "--gather", gathering)
}

var jobID = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)

// submit writes the script into folder, queues it from there, and returns its id.
func (j job) submit(ctx context.Context, folder string, flags ...string) (string, error) {
	if err := atomicfile.WriteBytes(filepath.Join(folder, j.file), []byte(j.text)); err != nil {
		return "", err
	}
	var complaints bytes.Buffer
	sbatch := exec.CommandContext(ctx, "sbatch", append(flags, "--parsable", j.file)...)
	sbatch.Dir, sbatch.Stderr = folder, &complaints
	output, err := sbatch.Output()
	if err != nil {
		return "", fmt.Errorf("sbatch refused %s (%w): %s", filepath.Join(folder, j.file), err, bytes.TrimSpace(complaints.Bytes()))
	}
	id := jobID.FindSubmatch(output)
	if id == nil {
		return "", fmt.Errorf("sbatch answered %q, which is no job id", output)
	}
	return string(id[1]), nil
}

// quote returns the words as a POSIX shell reads them back, whatever they hold.
func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}
