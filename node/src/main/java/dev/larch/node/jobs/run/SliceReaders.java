package dev.larch.node.jobs.run;

import dev.larch.common.concurrent.ThreadPools;
import dev.larch.node.indices.Indices;
import dev.larch.node.jobs.progress.JobCheckpoint;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.names.Names;
import dev.larch.script.ScriptEngine;
import java.time.Clock;

/** Opens the reader of a slice. */
public final class SliceReaders {
    private final JobFeeds feeds;
    private final Names names;
    private final Indices indices;
    private final ScriptEngine scripts;
    private final ThreadPools pools;
    private final Clock clock;

    public SliceReaders(
            JobFeeds feeds, Names names, Indices indices, ScriptEngine scripts, ThreadPools pools, Clock clock) {
        this.feeds = feeds;
        this.names = names;
        this.indices = indices;
        this.scripts = scripts;
        this.pools = pools;
        this.clock = clock;
    }

    SliceReader open(JobSpec spec, String walk, int slice, JobCheckpoint start) {
        DocumentTransform transform = new DocumentTransform(spec, names, indices, scripts, clock);
        TypeClashes clashes = new TypeClashes(feeds, pools, spec, transform, start.shards());
        return new SliceReader(feeds.open(spec, walk, slice, start), transform, clashes, pools);
    }
}
