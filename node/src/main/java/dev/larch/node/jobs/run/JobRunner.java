package dev.larch.node.jobs.run;

import dev.larch.common.concurrent.ThreadPools;
import dev.larch.node.documents.Documents;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.names.Names;
import dev.larch.node.persistent.TaskRun;
import dev.larch.node.tasks.TaskRegistry;
import dev.larch.node.upkeep.ShardUpkeep;

/** Runs jobs on this node. */
public final class JobRunner {
    private final Names names;
    private final JobOpening opening;
    private final SliceReaders readers;
    private final Documents documents;
    private final ShardUpkeep upkeep;
    private final TaskRegistry tasks;
    private final ThreadPools pools;

    public JobRunner(
            Names names,
            JobOpening opening,
            SliceReaders readers,
            Documents documents,
            ShardUpkeep upkeep,
            TaskRegistry tasks,
            ThreadPools pools) {
        this.names = names;
        this.opening = opening;
        this.readers = readers;
        this.documents = documents;
        this.upkeep = upkeep;
        this.tasks = tasks;
        this.pools = pools;
    }

    /** Runs the job from the run's checkpoint, if it has one, until it ends or the run is cancelled. */
    public JobRun.Result run(JobSpec spec, TaskRun run) {
        JobWriter writer = new JobWriter(names, documents, upkeep, pools.scheduler(), spec);
        return new JobRun(spec, run, opening, readers, writer, tasks, pools).execute();
    }
}
