package dev.larch.script.painless.runtime;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonText;
import dev.larch.common.unit.ByteSizes;
import dev.larch.common.unit.Durations;
import dev.larch.script.MeteredText;
import dev.larch.script.ScriptLimits;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one run of a script within its limits, and remembers where in the text the run is.
 *
 * <p>Memory is an estimate of all that the run has allocated, whether or not it is still in use: the JVM's own
 * counter does not work on virtual threads, and would only tell after the fact.
 */
public final class ScriptBudget {
    /** The estimate for one more element of a collection, or one small object. */
    public static final int ELEMENT_BYTES = 32;

    private static final int MAX_CALL_DEPTH = 400;
    private static final int STEPS_BETWEEN_CHECKS = 256;
    private static final int MIN_REGEX_READS = 100_000;

    private final ScriptLimits limits;
    private int position;
    private long allocated;
    private long steps;
    private long startNanos;
    private int depth;
    private @Nullable LongConsumer meter;

    public ScriptBudget(ScriptLimits limits) {
        this.limits = limits;
    }

    /** The meter takes the place of the clock and of cancellation. */
    public void meterWith(LongConsumer stepMeter) {
        meter = stepMeter;
    }

    public void reset() {
        position = 0;
        allocated = 0;
        steps = 0;
        depth = 0;
    }

    /** Notes the offset of the operation that is about to run, for the error if it fails. */
    public void at(int offset) {
        position = offset;
    }

    public int position() {
        return position;
    }

    /** Counts a turn of a loop or a call. The clock starts at the first check, so a short run never reads it. */
    public void step() {
        if (++steps % STEPS_BETWEEN_CHECKS != 0) {
            return;
        }
        if (meter != null) {
            meter.accept(STEPS_BETWEEN_CHECKS);
            return;
        }
        RequestScope.current().cancellation().throwIfCancelled();
        long now = System.nanoTime();
        if (steps == STEPS_BETWEEN_CHECKS) {
            startNanos = now;
        } else if (Duration.ofNanos(now - startNanos).compareTo(limits.time()) > 0) {
            throw new ScriptAbort(
                    "painless_error",
                    "The script ran for longer than [script.painless.max_execution_time], which is ["
                            + Durations.format(limits.time()) + "].");
        }
    }

    public void enterCall() {
        step();
        if (++depth > MAX_CALL_DEPTH) {
            throw new ScriptAbort("stack_overflow_error", "Calls are nested more than " + MAX_CALL_DEPTH + " deep.");
        }
    }

    public void leaveCall() {
        depth--;
    }

    public void allocate(long bytes) {
        requireRoom(bytes);
        allocated += Math.max(0, bytes);
    }

    /** Fails if so many bytes could not be allocated, without counting them. */
    public void requireRoom(long bytes) {
        if (bytes > limits.allocationBytes() - allocated) {
            throw tooLarge();
        }
    }

    /**
     * Fails if the value contains itself or is too large when written out. A list can hold another many times over
     * at no cost, and printing, hashing or comparing it would then never end.
     */
    public void weigh(@Nullable Object value) {
        if (!(value instanceof String || value instanceof Number)) {
            weigh(value, limits.allocationBytes(), 0);
        }
    }

    private long weigh(@Nullable Object value, long room, int nesting) {
        if (nesting > JsonText.MAX_DEPTH) {
            throw LarchException.illegalArgument("Iterable object is self-referencing itself");
        }
        long left = room - Long.BYTES;
        switch (value) {
            case String text -> left -= text.length();
            case Number _, Boolean _ -> {}
            case Map<?, ?> map -> {
                for (Map.Entry<?, ?> entry : map.entrySet()) {
                    left = weigh(entry.getValue(), weigh(entry.getKey(), left, nesting + 1), nesting + 1);
                }
            }
            case Collection<?> collection -> {
                for (Object element : collection) {
                    left = weigh(element, left, nesting + 1);
                }
            }
            case CharSequence text -> left -= text.length();
            case Object[] array -> left = weigh(Arrays.asList(array), left, nesting);
            case Map.Entry<?, ?> entry -> left = weigh(Arrays.asList(entry.getKey(), entry.getValue()), left, nesting);
            case Optional<?> optional -> left = weigh(optional.orElse(null), left, nesting + 1);
            case null -> {}
            default -> left -= value.getClass().isArray() ? java.lang.reflect.Array.getLength(value) : 0;
        }
        if (left < 0) {
            throw tooLarge();
        }
        return left;
    }

    /** The text of a value, as string concatenation writes it. */
    public String text(@Nullable Object value) {
        weigh(value);
        return String.valueOf(value);
    }

    /** The input for a regex, which ends the script if matching backtracks too much. */
    public CharSequence meter(Pattern pattern, CharSequence input) {
        if (limits.regexFactor() == 0) {
            return input;
        }
        long reads = Math.max(MIN_REGEX_READS, (long) input.length() * limits.regexFactor());
        return new MeteredText(
                input.toString(),
                reads,
                () -> new ScriptAbort(
                        "circuit_breaking_exception",
                        "[scripting] Regular expression considered too many characters, pattern: [" + pattern
                                + "], char limit: [" + reads + "], this limit can be changed with the "
                                + "[script.painless.regex.limit-factor] setting"));
    }

    private ScriptAbort tooLarge() {
        return new ScriptAbort(
                "circuit_breaking_exception",
                "[scripting] The script needs more memory than [script.painless.max_allocation], which is ["
                        + ByteSizes.format(limits.allocationBytes()) + "].");
    }
}
