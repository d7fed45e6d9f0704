package dev.larch.cluster.transport;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.EssentialThreads;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class EventLoopsTest {
    @Test
    void anErrorThatEndsALoopIsReported() {
        Error error = new OutOfMemoryError("made up");
        IoHandlerFactory failing = executor -> {
            IoHandler real = NioIoHandler.newFactory().newHandler(executor);
            return (IoHandler) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {IoHandler.class}, (_, method, arguments) -> {
                        if (method.getName().equals("run")) {
                            throw error;
                        }
                        return method.invoke(real, arguments);
                    });
        };
        EventLoopGroup loops = new MultiThreadIoEventLoopGroup(1, failing);
        EssentialThreads essential = new EssentialThreads();
        CompletableFuture<Throwable> reported = new CompletableFuture<>();
        essential.onFailure(reported::complete);
        EventLoops.watch(loops, "a loop", essential);
        loops.execute(() -> {});
        assertThat(reported).succeedsWithin(Duration.ofMinutes(1)).isSameAs(error);
    }
}
