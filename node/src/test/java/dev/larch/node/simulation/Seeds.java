package dev.larch.node.simulation;

import dev.larch.node.simulation.time.Trace;
import dev.larch.node.simulation.world.Tally;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** A run of many seeds. As a program it takes them as its argument, and prints a line for each. */
public final class Seeds {
    private final Tally tally = new Tally();
    private final Map<Long, AssertionError> failures = new LinkedHashMap<>();
    private Duration simulated = Duration.ZERO;
    private long played;
    private long steps;

    /** Reads seeds and ranges with both ends, as in {@code 7,100-199}. */
    static long[] parse(String text) {
        LongStream.Builder seeds = LongStream.builder();
        for (String part : text.split(",", -1)) {
            String[] ends = part.trim().split("-", -1);
            if (!part.trim().matches("\\d{1,18}(-\\d{1,18})?")
                    || Long.parseLong(ends[0]) > Long.parseLong(ends[ends.length - 1])) {
                throw new IllegalArgumentException("[" + part + "] is neither a seed nor a range such as 0-499");
            }
            LongStream.rangeClosed(Long.parseLong(ends[0]), Long.parseLong(ends[ends.length - 1]))
                    .forEach(seeds);
        }
        return seeds.build().toArray();
    }

    /** It stops early after as many failures as the property {@code failures} allows, by default one. */
    static Seeds play(long[] seeds, Consumer<Simulation.Outcome> listener) {
        Trace.Detail detail =
                Trace.Detail.valueOf(System.getProperty("trace", "none").toUpperCase(Locale.ROOT));
        int mostFailures = Integer.getInteger("failures", 1);
        Seeds run = new Seeds();
        try (SwallowedAssertions assertions = new SwallowedAssertions()) {
            for (int next = 0; next < seeds.length && run.failures.size() < mostFailures; next++) {
                assertions.begin(seeds[next]);
                Simulation.Outcome outcome = Simulation.play(seeds[next], detail);
                run.add(outcome);
                listener.accept(outcome);
            }
            assertions.bySeed().forEach(run::addSwallowed);
        }
        return run;
    }

    private void add(Simulation.Outcome outcome) {
        played++;
        steps += outcome.steps();
        simulated = simulated.plus(outcome.simulated());
        tally.add(outcome.tally());
        if (outcome.failure() != null) {
            failures.put(outcome.seed(), outcome.failure());
        }
    }

    private void addSwallowed(long seed, AssertionError failure) {
        failures.putIfAbsent(
                seed, new AssertionError(Simulation.headline(seed, "an assertion failed unnoticed"), failure));
    }

    Tally tally() {
        return tally;
    }

    /** Throws the first, if there is one, with the others as suppressed. */
    void throwFailures() {
        if (!failures.isEmpty()) {
            AssertionError first = failures.values().iterator().next();
            failures.values().stream().skip(1).forEach(first::addSuppressed);
            throw first;
        }
    }

    static String line(Simulation.Outcome outcome) {
        return "seed %d %s, trace %016x, %d steps"
                .formatted(
                        outcome.seed(),
                        outcome.failure() == null ? "passed" : "FAILED",
                        outcome.fingerprint(),
                        outcome.steps());
    }

    @Override
    public String toString() {
        return "%d seeds, %d failed; %d simulated seconds in %d steps: %s"
                .formatted(played, failures.size(), simulated.toSeconds(), steps, tally);
    }

    public static void main(String[] arguments) {
        Seeds run = play(parse(String.join(",", arguments)), outcome -> System.out.println(line(outcome)));
        run.failures.values().forEach(failure -> failure.printStackTrace(System.out));
        System.out.println(run);
        System.exit(run.failures.isEmpty() ? 0 : 1);
    }
}
