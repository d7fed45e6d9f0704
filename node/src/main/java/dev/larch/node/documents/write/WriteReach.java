package dev.larch.node.documents.write;

import dev.larch.cluster.log.SharedLog;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.shards.CopyFailure;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import java.util.List;

/** Finds out, on the primary, which copies the writes of one request have reached. It is made before they are logged. */
final class WriteReach {
    private final ClusterService service;
    private final ShardCalls calls;
    private final ThreadPools pools;
    private final ShardCopy copy;
    private final long commitMark;

    WriteReach(ClusterService service, ShardCalls calls, ThreadPools pools, ShardCopy copy) {
        SharedLog<?, ?> log = copy.sharedLog();
        this.service = service;
        this.calls = calls;
        this.pools = pools;
        this.copy = copy;
        this.commitMark = log == null ? 0 : log.commitMark();
    }

    /**
     * Makes the writes searchable as asked, and counts. They are durable by now, so a copy that cannot show them is
     * reported without failing them: a client would send them again.
     */
    CopyTally finish(RefreshPolicy refresh) {
        IndexMetadata index =
                service.state().index(copy.id().indexName(), copy.id().indexUuid());
        int total = index == null ? 1 : 1 + index.numberOfReplicas();
        if (refresh == RefreshPolicy.NONE) {
            return new CopyTally(total, Math.min(total, 1 + confirmedReplicas()), List.of(), false);
        }
        List<CopyAnswer<Boolean>> answers = show(new ShowWrites(refresh));
        List<CopyFailure> failures = CopyFailure.among(answers);
        for (CopyFailure failure : failures) {
            RequestScope.warn("a copy of " + failure.shard() + " could not refresh, so a search may miss the write");
        }
        boolean forced = answers.stream().anyMatch(answer -> Boolean.TRUE.equals(answer.value()));
        return new CopyTally(total, Math.min(total, answers.size() - failures.size()), failures, forced);
    }

    private int confirmedReplicas() {
        SharedLog<?, ?> log = copy.sharedLog();
        if (log == null) {
            return 0;
        }
        ShardId shard = copy.id();
        ShardRouting routing = service.state().shard(shard.indexName(), shard.indexUuid(), shard.number());
        if (routing == null) {
            return 0;
        }
        List<String> others = routing.activeCopies().stream()
                .map(CopyRouting::assignedNode)
                .filter(node -> !node.equals(service.localNode().id()))
                .toList();
        return log.confirmations(others, commitMark);
    }

    private List<CopyAnswer<Boolean>> show(ShowWrites show) {
        List<CopyAnswer<Boolean>> answers =
                copy.isReplicated() ? calls.onEveryCopy(List.of(copy.id()), show) : List.of();
        return answers.isEmpty() ? List.of(showHere(show)) : answers;
    }

    private CopyAnswer<Boolean> showHere(ShowWrites show) {
        try {
            return new CopyAnswer<>(copy.id(), service.localNode().id(), true, show.run(copy, pools), null);
        } catch (RuntimeException failure) {
            return new CopyAnswer<>(copy.id(), service.localNode().id(), true, null, LarchException.from(failure));
        }
    }
}
