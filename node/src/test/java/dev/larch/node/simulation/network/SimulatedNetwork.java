package dev.larch.node.simulation.network;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.transport.Network;
import dev.larch.cluster.wire.WireCodec;
import dev.larch.node.simulation.time.SimulatedScheduler;
import dev.larch.node.simulation.time.Timeline;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** The ports of all machines, on one {@link Wiring}. */
public final class SimulatedNetwork {
    private final Timeline timeline;
    private final RandomGenerator random;
    private final Wiring wiring;
    private final Options options;
    private final Port[] ports;
    private final Map<String, Integer> machineOfNode = new HashMap<>();

    /**
     * @param timeout the silence after which a connection is closed
     * @param encodes whether calls and replies go through the wire codec, or are passed as objects
     * @param onFailure sees what each call has thrown
     * @param onDrop runs for each message that is lost with its connection
     */
    public record Options(Duration timeout, boolean encodes, Consumer<Throwable> onFailure, Runnable onDrop) {}

    public SimulatedNetwork(Timeline timeline, RandomGenerator random, int machines, Options options) {
        this.timeline = timeline;
        this.random = random;
        this.options = options;
        this.wiring = new Wiring(timeline, random, machines);
        this.ports = new Port[machines];
        wiring.onSilence(this::watchSilence);
    }

    public static String hostOf(int machine) {
        return "n" + machine;
    }

    public static String addressOf(int machine) {
        return hostOf(machine) + ":9300";
    }

    static int machineAt(String address) {
        return Integer.parseInt(address, 1, address.indexOf(':'), 10);
    }

    public Wiring wiring() {
        return wiring;
    }

    /** The machine on which the node runs or has run. */
    public int machineOf(String nodeId) {
        return machineOfNode.get(nodeId);
    }

    /** Gives a new process the port of its machine. */
    public Network open(ClusterNode node, SimulatedScheduler process) {
        int machine = machineAt(node.transportAddress());
        machineOfNode.put(node.id(), machine);
        ports[machine] = new Port(this, machine, node, process);
        return ports[machine];
    }

    /** The process on the machine has ended, and its connections with it. */
    public void processEnded(int machine) {
        if (ports[machine] != null) {
            ports[machine].close();
        }
    }

    void closed(int machine) {
        ports[machine] = null;
        for (Port other : ports) {
            if (other != null && !wiring.isSilentFor(machine, other.machine(), Duration.ZERO)) {
                other.connectionEnded(machine);
            }
        }
    }

    private void watchSilence(int caller, int callee) {
        Port port = ports[callee];
        if (port != null && port.isCalledBy(caller)) {
            timeline.after(options.timeout(), () -> {
                if (wiring.isSilentFor(caller, callee, options.timeout())) {
                    port.connectionEnded(caller);
                }
            });
        }
    }

    /** Null if nothing listens there. */
    Port listenerOn(int machine) {
        return ports[machine] != null && ports[machine].isListening() ? ports[machine] : null;
    }

    /** The value as the other end gets it. */
    @SuppressWarnings("unchecked")
    <T> T transmit(T value) {
        if (!options.encodes()) {
            return value;
        }
        try {
            List<ByteBuffer> parts = WireCodec.encode(value);
            ByteBuffer whole = ByteBuffer.allocate(
                    parts.stream().mapToInt(ByteBuffer::remaining).sum());
            parts.forEach(whole::put);
            return (T) WireCodec.decode(whole.array());
        } catch (RuntimeException failure) {
            timeline.fail("a message cannot cross the network: " + value, failure);
            throw failure;
        }
    }

    Timeline timeline() {
        return timeline;
    }

    RandomGenerator random() {
        return random;
    }

    Options options() {
        return options;
    }
}
