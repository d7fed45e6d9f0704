package dev.larch.node.simulation.network;

import dev.larch.cluster.call.RemoteNodes;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.time.Timeline;
import dev.larch.node.simulation.time.Trace;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;

/**
 * One call and its reply, which fail as they would on a connection. A message that meets a cut waits for its end. When
 * the silence has lasted too long, the caller is told that the node was lost; its request may arrive even after that.
 */
final class Exchange<R> {
    private static final Duration CHECK_INTERVAL = Duration.ofMillis(400);
    private static final Duration SILENT_NODE_WAIT = Duration.ofMillis(200);
    private static final Duration RETRANSMISSION = Duration.ofMillis(200);
    private static final int MAX_RETRANSMISSIONS = 60;

    private final SimulatedNetwork network;
    private final Timeline timeline;
    private final Wiring wiring;
    private final Port caller;
    private final String address;
    private final int target;
    private final Port callee;
    private final Object label;
    private final BiFunction<Port, Cancellation, R> handler;
    private final Cancellation cancellation = new Cancellation();
    private final CompletableFuture<R> result = new CompletableFuture<>();
    private boolean ended;
    private boolean answered;

    Exchange(
            SimulatedNetwork network,
            Port caller,
            String address,
            Object label,
            BiFunction<Port, Cancellation, R> handler) {
        this.network = network;
        this.timeline = network.timeline();
        this.wiring = network.wiring();
        this.caller = caller;
        this.address = address;
        this.target = SimulatedNetwork.machineAt(address);
        this.callee = network.listenerOn(target);
        this.label = label;
        this.handler = handler;
    }

    CompletableFuture<R> begin() {
        timeline.trace().mix(target);
        show("calls", label);
        Duration timeout = network.options().timeout();
        if (isSilentFor(timeout)) {
            refuse(Draws.oneIn(network.random(), 8) ? timeout : SILENT_NODE_WAIT, "it is silent");
        } else if (callee == null || caller.isClosed()) {
            refuse(isSilentFor(Duration.ZERO) ? timeout : wiring.delay(), "connection refused");
        } else {
            caller.exchanges().add(this);
            callee.exchanges().add(this);
            travel(() -> wiring.carriesCall(caller.machine(), target), this::arrive);
            keepChecking();
        }
        return result;
    }

    private boolean isSilentFor(Duration duration) {
        return wiring.isSilentFor(caller.machine(), target, duration);
    }

    private void refuse(Duration delay, String why) {
        timeline.after(delay, () -> end(null, RemoteNodes.unreachable(address, why)));
    }

    private void travel(BooleanSupplier isOpen, Runnable arrival) {
        if (wiring.drops()) {
            network.options().onDrop().run();
            timeline.after(wiring.delay(), () -> lose("connection reset"));
        } else {
            timeline.after(wiring.delay(), () -> retransmit(isOpen, arrival, MAX_RETRANSMISSIONS));
        }
    }

    private void retransmit(BooleanSupplier isOpen, Runnable arrival, int triesLeft) {
        if (isOpen.getAsBoolean()) {
            arrival.run();
        } else if (triesLeft > 0) {
            timeline.after(RETRANSMISSION, () -> retransmit(isOpen, arrival, triesLeft - 1));
        } else {
            lose("connection timed out");
        }
    }

    private void arrive() {
        if (callee.isListening()) {
            callee.process().start("call", this::answer);
        }
    }

    private void answer() {
        R value = null;
        LarchException failure = null;
        try {
            value = network.transmit(handler.apply(callee, cancellation));
        } catch (RuntimeException | Error thrown) {
            network.options().onFailure().accept(thrown);
            failure = network.transmit(LarchException.from(thrown));
        }
        answered = true;
        if (!ended && !callee.isClosed()) {
            reply(value, failure);
        }
    }

    private void reply(R value, LarchException failure) {
        travel(() -> wiring.carries(target, caller.machine()), () -> end(value, failure));
    }

    private void keepChecking() {
        timeline.after(CHECK_INTERVAL, () -> {
            if (!ended) {
                check();
                keepChecking();
            }
        });
    }

    /** Notices the end of the connection. The news of a closed port travels like any other. */
    void check() {
        if (isSilentFor(network.options().timeout())) {
            lose("it is silent");
        } else if ((caller.isClosed() || callee.isClosed()) && !isSilentFor(Duration.ZERO)) {
            timeline.after(wiring.delay(), () -> lose("connection closed"));
        }
    }

    private void lose(String why) {
        if (!ended) {
            end(null, ErrorCode.NODE_NOT_CONNECTED.error("node [" + address + "] was lost: " + why));
            cancel("the calling node is gone");
        }
    }

    void cancel(String reason) {
        if (callee != null && !answered) {
            timeline.after(wiring.delay(), () -> callee.process().start("cancel", () -> cancellation.cancel(reason)));
        }
    }

    private void end(R value, LarchException failure) {
        if (ended) {
            return;
        }
        ended = true;
        caller.exchanges().remove(this);
        if (callee != null) {
            callee.exchanges().remove(this);
        }
        show("hears from", failure == null ? value : failure);
        caller.process().start("reply", () -> {
            if (failure == null) {
                result.complete(value);
            } else {
                result.completeExceptionally(failure);
            }
        });
    }

    private void show(String verb, Object what) {
        if (timeline.trace().shows(Trace.Detail.CALLS)) {
            timeline.trace().print(caller.process().name() + " " + verb + " n" + target + ": " + what);
        }
    }
}
