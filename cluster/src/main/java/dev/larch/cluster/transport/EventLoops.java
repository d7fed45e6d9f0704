package dev.larch.cluster.transport;

import dev.larch.common.concurrent.EssentialThreads;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.EventExecutor;

/** Netty catches the error that kills an event loop, and leaves the loop's connections unserved. */
public final class EventLoops {
    private EventLoops() {}

    /** Reports a loop of the group that ends with a failure. */
    public static void watch(EventLoopGroup loops, String description, EssentialThreads essential) {
        for (EventExecutor loop : loops) {
            loop.terminationFuture().addListener(ended -> {
                if (!ended.isSuccess()) {
                    essential.died(description, ended.cause());
                }
            });
        }
    }
}
