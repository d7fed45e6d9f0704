package dev.larch.common.settings;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.ByteSizes;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;

/**
 * The one declaration of a setting: its key, type, default, whether it can change at run time, and what it is for.
 * Validation, {@code include_defaults} and the settings reference all follow from it. A key with {@code *} declares a
 * family, such as {@code node.attr.*}.
 */
public final class Setting<T> {
    private final String key;
    private final String defaultText;
    private final BiFunction<String, String, T> parser;
    private final boolean dynamic;
    private final boolean secret;
    private final String description;

    private Setting(
            String key,
            String defaultText,
            BiFunction<String, String, T> parser,
            boolean dynamic,
            boolean secret,
            String description) {
        this.key = key;
        this.defaultText = defaultText;
        this.parser = parser;
        this.dynamic = dynamic;
        this.secret = secret;
        this.description = description;
    }

    /** The parser is given the text and the key. */
    public static <T> Setting<T> of(String key, String defaultText, BiFunction<String, String, T> parser) {
        return new Setting<>(key, defaultText, parser, false, false, "");
    }

    public static Setting<String> text(String key, String defaultValue) {
        return of(key, defaultValue, (text, _) -> text);
    }

    public static Setting<List<String>> list(String key, String... defaults) {
        return of(key, String.join(",", defaults), (text, _) -> Scalars.splitCommas(text));
    }

    public static Setting<Boolean> bool(String key, boolean defaultValue) {
        return of(key, String.valueOf(defaultValue), (text, name) -> switch (text) {
            case "true" -> true;
            case "false" -> false;
            default -> throw invalid(text, name, " as only [true] or [false] are allowed.");
        });
    }

    public static Setting<Integer> integer(String key, int defaultValue, int minimum) {
        return integer(key, defaultValue, minimum, Integer.MAX_VALUE);
    }

    public static Setting<Integer> integer(String key, int defaultValue, int minimum, int maximum) {
        return of(key, String.valueOf(defaultValue), (text, name) -> (int) whole(text, name, minimum, maximum));
    }

    public static Setting<Long> longValue(String key, long defaultValue, long minimum) {
        return of(key, String.valueOf(defaultValue), (text, name) -> whole(text, name, minimum, Long.MAX_VALUE));
    }

    public static Setting<Double> doubleValue(String key, double defaultValue) {
        return of(
                key,
                String.valueOf(defaultValue),
                (text, name) -> Scalars.parseNumber(text, name).doubleValue());
    }

    public static Setting<Duration> duration(String key, String defaultText) {
        return of(key, defaultText, Durations::parse);
    }

    /** A size in bytes, or a percentage of the heap. */
    public static Setting<Long> bytes(String key, String defaultText) {
        return of(key, defaultText, ByteSizes::parseOfHeap);
    }

    public static <E extends Enum<E>> Setting<E> choice(String key, E defaultValue) {
        Class<E> type = defaultValue.getDeclaringClass();
        return of(key, Scalars.nameOf(defaultValue), (text, name) -> Scalars.parseChoice(type, text, name));
    }

    private static long whole(String text, String name, long minimum, long maximum) {
        long value;
        try {
            value = Long.parseLong(text);
        } catch (NumberFormatException _) {
            throw invalid(text, name, "");
        }
        if (value < minimum) {
            throw invalid(text, name, " must be >= " + minimum);
        }
        if (value > maximum) {
            throw invalid(text, name, " must be <= " + maximum);
        }
        return value;
    }

    private static LarchException invalid(String text, String name, String rule) {
        return LarchException.illegalArgument("Failed to parse value [" + text + "] for setting [" + name + "]" + rule);
    }

    /** Marks the setting as one that can be changed on a running cluster or an open index. */
    public Setting<T> dynamic() {
        return new Setting<>(key, defaultText, parser, true, secret, description);
    }

    /** Marks the setting as one whose value no API or log may show. */
    public Setting<T> secret() {
        return new Setting<>(key, defaultText, parser, dynamic, true, description);
    }

    /** Gives the setting its sentence in the settings reference. */
    public Setting<T> describe(String sentence) {
        return new Setting<>(key, defaultText, parser, dynamic, secret, sentence);
    }

    public T get(Settings settings) {
        return get(settings, key);
    }

    /** Reads one member of a family. */
    public T get(Settings settings, String concreteKey) {
        return parser.apply(settings.get(concreteKey, defaultText), concreteKey);
    }

    public boolean isSet(Settings settings) {
        return settings.has(key);
    }

    public String key() {
        return key;
    }

    public String defaultText() {
        return defaultText;
    }

    public boolean isDynamic() {
        return dynamic;
    }

    public boolean isSecret() {
        return secret;
    }

    public String description() {
        return description;
    }
}
