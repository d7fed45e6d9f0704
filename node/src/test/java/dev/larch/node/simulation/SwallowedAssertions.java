package dev.larch.node.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jdk.jfr.Event;
import jdk.jfr.Name;
import jdk.jfr.Recording;
import jdk.jfr.StackTrace;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordingFile;

/**
 * Finds assertions that have failed where nobody looked, as in a future that was dropped. The JVM's flight recorder notes
 * every error that is made, whatever becomes of it.
 */
final class SwallowedAssertions implements AutoCloseable {
    private static final String SEED_EVENT = "dev.larch.Seed";

    private final Recording recording = new Recording();

    @Name(SEED_EVENT)
    @StackTrace(false)
    private static final class SeedBegins extends Event {
        private long seed;
    }

    SwallowedAssertions() {
        recording.enable("jdk.JavaErrorThrow").withStackTrace();
        recording.enable(SeedBegins.class);
        recording.start();
    }

    /** What fails from now on belongs to this seed. */
    void begin(long seed) {
        SeedBegins event = new SeedBegins();
        event.seed = seed;
        event.commit();
    }

    /** The first failed assertion of each seed that has had one. */
    Map<Long, AssertionError> bySeed() {
        Map<Long, AssertionError> found = new LinkedHashMap<>();
        long seed = -1;
        for (RecordedEvent event : events()) {
            if (event.getEventType().getName().equals(SEED_EVENT)) {
                seed = event.getLong("seed");
            } else if (event.hasField("thrownClass")
                    && event.getClass("thrownClass").getName().equals(AssertionError.class.getName())) {
                found.putIfAbsent(seed, rebuilt(event));
            }
        }
        return found;
    }

    private List<RecordedEvent> events() {
        try {
            Path file = Files.createTempFile("simulation", ".jfr");
            try {
                recording.dump(file);
                List<RecordedEvent> events = new ArrayList<>(RecordingFile.readAllEvents(file));
                events.sort(Comparator.comparing(RecordedEvent::getStartTime));
                return events;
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
