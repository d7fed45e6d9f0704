package dev.larch.script;

import java.time.Duration;

/**
 * What one run of a script may use.
 *
 * @param regexFactor how many characters a regex may read for each one of its input; 0 for no limit
 */
public record ScriptLimits(long allocationBytes, Duration time, boolean regexEnabled, int regexFactor) {
    public static final ScriptLimits DEFAULT = new ScriptLimits(64L << 20, Duration.ofSeconds(30), true, 6);
}
