package dev.larch.node.jobs;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Indices;
import dev.larch.node.jobs.feed.RemoteScroller;
import dev.larch.node.jobs.spec.JobRequest;
import dev.larch.node.jobs.spec.JobSource;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.search.Searches;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptEngine;
import java.util.List;

/** Finds what is wrong with a job before it starts, so that its request fails and not its task. */
public final class JobChecks {
    private final ClusterService service;
    private final ShardCalls calls;
    private final Names names;
    private final Indices indices;
    private final Searches searches;
    private final ScriptEngine scripts;

    public JobChecks(
            ClusterService service,
            ShardCalls calls,
            Names names,
            Indices indices,
            Searches searches,
            ScriptEngine scripts) {
        this.service = service;
        this.calls = calls;
        this.names = names;
        this.indices = indices;
        this.searches = searches;
        this.scripts = scripts;
    }

    JobSpec check(JobRequest request) {
        JobSpec spec = JobSpec.parse(request);
        JobSource source = spec.source();
        List<ResolvedIndex> sources = List.of();
        if (source.remote() != null) {
            RemoteScroller.requireAllowed(source.remote(), service.settings());
        } else {
            searches.parseQuery(source.indices(), source.query());
            sources = names.resolve(source.indices(), IndexAccess.READ);
            checkPreference(source, sources);
        }
        if (spec.destination() != null) {
            checkDestination(spec.destination().index(), sources);
        }
        if (spec.script() != null) {
            scripts.compile(spec.script(), ScriptContext.UPDATE);
        }
        return spec;
    }

    /** A job reads primaries, but like a search it does not start where its preference rules out every copy of a shard. */
    private void checkPreference(JobSource source, List<ResolvedIndex> sources) {
        String preference = source.preference();
        if (preference == null) {
            return;
        }

        for (ResolvedIndex index : sources) {
            for (ShardId shard : Searches.shardsOf(index, source.routing(), preference)) {
                if (calls.nodesFor(shard, preference).isEmpty()) {
                    throw calls.noCopy(shard).with("preference", preference);
                }
            }
        }
    }

    private void checkDestination(String name, List<ResolvedIndex> sources) {
        IndexMetadata existing = indices.checkWritable(name);
        if (existing != null
                && sources.stream().anyMatch(source -> source.name().equals(existing.name()))) {
            throw LarchException.validation(
                    "reindex cannot write into an index its reading from [" + existing.name() + "]");
        }
    }
}
