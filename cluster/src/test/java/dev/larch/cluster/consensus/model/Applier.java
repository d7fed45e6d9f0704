package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.LogPoint;
import dev.larch.cluster.consensus.LogReader;
import dev.larch.common.error.ErrorCode;
import java.util.concurrent.locks.ReentrantLock;

/** Passes a member's committed entries on to its reader, on a thread of the member's node. */
final class Applier {
    private final Member member;
    private final Object model;

    /** Held while the reader is called, which may block. It is never taken under the model's lock. */
    private final ReentrantLock reading = new ReentrantLock();

    private volatile LogPoint applied;
    private volatile LogReader reader;
    private long bytesSinceTrim;
    private boolean draining;

    Applier(Member member) {
        this.member = member;
        this.model = member.group.model;
        this.applied = member.log.trim().point();
    }

    LogPoint applied() {
        return applied;
    }

    boolean isAttached() {
        return reader != null;
    }

    long bytesSinceTrim() {
        return bytesSinceTrim;
    }

    void trimmed() {
        bytesSinceTrim = 0;
    }

    void wake() {
        if (!draining && hasWork()) {
            draining = true;
            member.host.scheduler.start("apply", this::drain);
        }
    }

    private boolean hasWork() {
        return member.isRunning() && applied.index() < member.committedIndex;
    }

    private void drain() {
        boolean more = true;
        while (more) {
            reading.lock();
            try {
                more = passOnNext();
            } finally {
                reading.unlock();
            }
        }
    }

    private boolean passOnNext() {
        Entry entry;
        LogPoint point;
        synchronized (model) {
            draining = hasWork();
            if (!draining) {
                return false;
            }
            entry = entryAt(applied.index() + 1);
            point = entry == null ? member.log.trim().point() : entry.point();
        }
        LogReader current = reader;
        if (entry == null) {
            reader = null;
            applied = point;
            if (current != null) {
                current.leftBehind();
            }
        } else if (current != null) {
            current.read(entry.readBy(member));
        }
        synchronized (model) {
            applied = point;
            if (entry == null || entry.frame() == null) {
                member.changed();
            } else {
                bytesSinceTrim += entry.bytes();
            }
        }
        return true;
    }

    /** Null if it is trimmed. */
    private Entry entryAt(long index) {
        synchronized (model) {
            return index > member.log.trimmedIndex() ? member.log.at(index) : null;
        }
    }

    void attach(LogReader attached, long afterIndex) {
        reading.lock();
        try {
            for (long index = afterIndex + 1; index <= applied.index(); index++) {
                Entry entry = entryAt(index);
                if (entry == null) {
                    throw ErrorCode.RECOVERY_FAILED.error("the replicated log no longer has entry " + index);
                }
                attached.read(entry.readBy(member));
            }
            reader = attached;
        } finally {
            reading.unlock();
        }
    }

    void detach(LogReader detached) {
        reading.lock();
        try {
            if (reader == detached) {
                reader = null;
            }
        } finally {
            reading.unlock();
        }
    }
}
