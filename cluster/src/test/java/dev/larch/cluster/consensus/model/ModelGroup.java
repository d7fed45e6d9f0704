package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.Configuration;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.FollowerProgress;
import dev.larch.cluster.consensus.LogPoint;
import dev.larch.cluster.consensus.LogReader;
import dev.larch.common.concurrent.Futures;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** A member as its node sees it. */
final class ModelGroup implements ConsensusGroup {
    private final Member member;
    private final Object model;

    ModelGroup(Member member) {
        this.member = member;
        this.model = member.group.model;
    }

    private <T> T locked(Supplier<T> step) {
        synchronized (model) {
            return step.get();
        }
    }

    @Override
    public void connect() {
        synchronized (model) {
            member.connect();
        }
    }

    @Override
    public boolean isRunning() {
        return locked(member::isRunning);
    }

    @Override
    public long term() {
        return locked(() -> member.log.term);
    }

    @Override
    public boolean isLeader() {
        return locked(() -> member.reign != null);
    }

    @Override
    public long readyTerm() {
        return locked(() -> member.reign != null && member.reign.isReady() ? member.reign.term : 0);
    }

    @Override
    public String leaderId() {
        return locked(() -> member.leaderId);
    }

    @Override
    public long leadersSeen() {
        return locked(() -> member.leadersSeen);
    }

    @Override
    public void campaign(long term) {
        synchronized (model) {
            if (member.log.term <= term) {
                Election.force(member);
            }
        }
    }

    @Override
    public void handOver(String nodeId, Duration timeout) {
        CompletableFuture<Boolean> ended = locked(() -> member.reign == null
                ? CompletableFuture.completedFuture(false)
                : member.reign.handOver(nodeId, timeout));
        Futures.await(member.host.scheduler.completeOnTimeout(ended, false, timeout));
    }

    @Override
    public Configuration configuration() {
        return locked(member.log::voters);
    }

    @Override
    public CompletableFuture<Boolean> changeVoters(Map<String, Integer> priorities) {
        return locked(() -> member.reign == null
                ? CompletableFuture.completedFuture(false)
                : member.reign.changeVoters(priorities));
    }

    @Override
    public boolean append(byte[] frame, long serial, Runnable onDoubt) {
        assert frame.length <= LARGEST_FRAME_BYTES;
        return locked(() -> member.reign != null && member.reign.append(frame, serial, onDoubt));
    }

    @Override
    public void announceCommit(String follower) {
        synchronized (model) {
            Feed feed = member.reign == null ? null : member.reign.feedOf(follower);
            if (feed != null) {
                feed.send();
            }
        }
    }

    @Override
    public FollowerProgress follower(String nodeId) {
        return locked(() -> {
            Feed feed = member.lastReign == null ? null : member.lastReign.feedOf(nodeId);
            return feed == null ? null : feed.progress();
        });
    }

    @Override
    public Map<String, Long> committedByMember() {
        return locked(() -> {
            Map<String, Long> committed = new TreeMap<>(member.committedByMember);
            committed.put(member.nodeId(), member.committedIndex);
            return committed;
        });
    }

    @Override
    public LogPoint last() {
        return locked(member.log::last);
    }

    @Override
    public long committedIndex() {
        return locked(() -> member.committedIndex);
    }

    @Override
    public long appliedIndex() {
        return member.applier.applied().index();
    }

    @Override
    public long trimmedIndex() {
        return locked(member.log::trimmedIndex);
    }

    @Override
    public void attach(LogReader reader, long afterIndex) {
        member.applier.attach(reader, afterIndex);
    }

    @Override
    public void detach(LogReader reader) {
        member.applier.detach(reader);
    }

    @Override
    public boolean isAttached() {
        return member.applier.isAttached();
    }

    @Override
    public void trimTo(long index) {
        synchronized (model) {
            if (member.isRunning() && index > member.log.trimmedIndex()) {
                assert index <= appliedIndex() : "entry " + index + " is trimmed before it is applied";
                member.log.trimTo(index);
                member.applier.trimmed();
            }
        }
    }

    @Override
    public long sizeInBytes() {
        return locked(member.log::bytes);
    }

    @Override
    public long bytesSinceTrim() {
        return locked(member.applier::bytesSinceTrim);
    }

    @Override
    public void maintain() {
        // The model has no files to look after.
    }

    @Override
    public void close() {
        synchronized (model) {
            member.stop();
        }
    }
}
