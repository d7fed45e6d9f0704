package dev.larch.cluster.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A state machine that lists its entries; the result of each is the length of the list. */
public final class ListMachine implements StateMachine<String, Integer> {
    private final List<String> entries = new ArrayList<>();
    private long position;
    private List<String> checkpointed = List.of();
    private long checkpointPosition;

    /** The machine as a restart finds it: at its last checkpoint. */
    public synchronized ListMachine restart() {
        ListMachine restarted = new ListMachine();
        restarted.entries.addAll(checkpointed);
        restarted.position = checkpointPosition;
        restarted.checkpoint();
        return restarted;
    }

    public synchronized List<String> entries() {
        return List.copyOf(entries);
    }

    @Override
    public byte[] encode(String entry) {
        return entry.getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public String decode(byte[] bytes) {
        return new String(bytes, StandardCharsets.UTF_8);
    }

    @Override
    public synchronized Supplier<Integer> sequence(long entryPosition, long term, String entry) {
        assertThat(entryPosition).isGreaterThan(position);
        position = entryPosition;
        entries.add(entry);
        int length = entries.size();
        return () -> length;
    }

    @Override
    public synchronized long checkpoint() {
        checkpointed = List.copyOf(entries);
        checkpointPosition = position;
        return position;
    }

    @Override
    public synchronized long checkpointPosition() {
        return checkpointPosition;
    }
}
