package dev.larch.node.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordingFile;

/**
 * Finds assertions that have failed where nobody looked, as in a future that was dropped. The JVM's flight recorder notes
 * every error that is made, whatever becomes of it.
 */
final class SwallowedAssertions implements AutoCloseable {
    private final Recording recording = new Recording();
    private final NavigableMap<Long, Long> seedByFirstThread = new TreeMap<>();

    SwallowedAssertions() {
        recording.enable("jdk.JavaErrorThrow").withStackTrace();
        recording.start();
    }

    /** The virtual threads that are made from now on belong to this seed. Their ids rise. */
    void begin(long seed) {
        seedByFirstThread.put(Thread.ofVirtual().unstarted(() -> {}).threadId(), seed);
    }

    /** A failed assertion of each seed that has had one. */
    Map<Long, AssertionError> bySeed() {
        Map<Long, AssertionError> found = new TreeMap<>();
        for (RecordedEvent event : events()) {
            boolean isAssertion = event.hasField("thrownClass")
                    && event.getClass("thrownClass").getName().equals(AssertionError.class.getName());
            if (isAssertion && event.getThread().isVirtual()) {
                long thread = event.getThread().getJavaThreadId();
                found.putIfAbsent(seedByFirstThread.floorEntry(thread).getValue(), rebuilt(event));
            }
        }
        return found;
    }

    private List<RecordedEvent> events() {
        try {
            Path file = Files.createTempFile("simulation", ".jfr");
            try {
                recording.dump(file);
                return RecordingFile.readAllEvents(file);
            } finally {
                Files.delete(file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static AssertionError rebuilt(RecordedEvent event) {
        AssertionError error = new AssertionError(event.getString("message"));
        List<RecordedFrame> frames = event.getStackTrace() == null
                ? List.of()
                : event.getStackTrace().getFrames();
        error.setStackTrace(frames.stream().map(SwallowedAssertions::elementOf).toArray(StackTraceElement[]::new));
        return error;
    }

    private static StackTraceElement elementOf(RecordedFrame frame) {
        return new StackTraceElement(
                frame.getMethod().getType().getName(), frame.getMethod().getName(), "line", frame.getLineNumber());
    }

    @Override
    public void close() {
        recording.close();
    }
}
