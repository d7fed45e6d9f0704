package dev.larch.cluster.raft;

import dev.larch.common.concurrent.EssentialThreads;
import java.lang.reflect.Field;
import java.util.concurrent.Executor;
import org.apache.ratis.server.RaftServer;

/**
 * Notices when the thread that writes a member's log has died. Ratis runs that loop as a task whose outcome nobody
 * reads, so an error ends it in silence and every later write waits for ever. Ratis offers no hook for this, so this
 * reads its private fields, and queues a task behind the loop. The error itself is lost.
 */
final class LogWriterWatch {
    private LogWriterWatch() {}

    static void watch(RaftServer.Division member, EssentialThreads essential) {
        Object writer = read(member.getRaftLog(), "fileLogWorker");
        Executor thread = (Executor) read(writer, "workerThreadExecutor");
        String name = "the writer of the replicated log " + member.getMemberId();
        thread.execute(() -> {
            if (Boolean.TRUE.equals(read(writer, "running"))) {
                essential.died(
                        name, new IllegalStateException(name + " ended with an error, most likely for want of memory"));
            }
        });
    }

    private static Object read(Object owner, String name) {
        try {
            Field field = owner.getClass().getDeclaredField(name);
            field.setAccessible(true);
            return field.get(owner);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException("this version of Ratis has no field [" + name + "]", failure);
        }
    }
}
