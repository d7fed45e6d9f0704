package dev.larch.index.analysis;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.index.cost.Growth;
import java.io.Reader;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.charfilter.HTMLStripCharFilter;
import org.apache.lucene.analysis.charfilter.MappingCharFilter;
import org.apache.lucene.analysis.charfilter.NormalizeCharMap;
import org.apache.lucene.analysis.pattern.PatternReplaceCharFilter;
import org.jspecify.annotations.Nullable;

/** The types of character filter. */
final class CharFilterTable {
    private static final String ARROW = "=>";
    private static final int HEX_DIGITS = 4;

    private CharFilterTable() {}

    static @Nullable CharFilterPart create(String type, PartOptions options) {
        return switch (type) {
            case "html_strip" -> htmlStrip(options);
            case "htmlStrip" -> {
                warnOfOldName();
                UnaryOperator<Reader> filter = htmlStrip(options).factory();
                yield new CharFilterPart(
                        options.name(),
                        input -> {
                            warnOfOldName();
                            return filter.apply(input);
                        },
                        false,
                        Growth.NONE);
            }
            case "mapping" -> mapping(options);
            case "pattern_replace" -> {
                PatternGuard guard = Replacements.guard(options, PatternGuard.Use.EVERY_MATCH);
                Pattern pattern = guard.pattern();
                String replacement = Replacements.checked(pattern, options);
                yield new CharFilterPart(
                        options.name(),
                        input -> new PatternReplaceCharFilter(pattern, replacement, guard.before(input)),
                        true,
                        guard.growth());
            }
            default -> null;
        };
    }

    private static void warnOfOldName() {
        RequestScope.warn("The [htmpStrip] char filter name is deprecated and will be removed in a future"
                + " version. Please change the filter name to [html_strip] instead.");
    }

    private static CharFilterPart htmlStrip(PartOptions options) {
        Set<String> kept = Set.copyOf(options.list("escaped_tags"));
        return new CharFilterPart(options.name(), input -> new HTMLStripCharFilter(input, kept), false, Growth.NONE);
    }

    private static CharFilterPart mapping(PartOptions options) {
        NormalizeCharMap.Builder builder = new NormalizeCharMap.Builder();
        double factor = 1;
        for (String rule : options.requiredLines("mappings")) {
            Map.Entry<String, String> sides = splitRule(rule);
            builder.add(sides.getKey(), sides.getValue());
            factor = Math.max(
                    factor, (double) sides.getValue().length() / sides.getKey().length());
        }
        NormalizeCharMap map = builder.build();
        return new CharFilterPart(
                options.name(), input -> new MappingCharFilter(map, input), true, Growth.times(factor));
    }

    /** Splits {@code from => to} at its last arrow, and resolves the escapes on both sides. */
    static Map.Entry<String, String> splitRule(String rule) {
        int arrow = rule.lastIndexOf(ARROW);
        if (arrow < 0) {
            throw LarchException.illegalArgument("Invalid Mapping Rule : [" + rule + "]");
        }
        return Map.entry(
                unescape(rule.substring(0, arrow).trim()),
                unescape(rule.substring(arrow + ARROW.length()).trim()));
    }

    static String unescape(String text) {
        StringBuilder plain = new StringBuilder();
        int index = 0;
        while (index < text.length()) {
            char character = text.charAt(index++);
            if (character != '\\') {
                plain.append(character);
                continue;
            }
            if (index == text.length() || (text.charAt(index) == 'u' && index + HEX_DIGITS >= text.length())) {
                throw LarchException.illegalArgument("Invalid escaped char in [" + text + "]");
            }
            char escaped = text.charAt(index++);
            switch (escaped) {
                case 'n' -> plain.append('\n');
                case 't' -> plain.append('\t');
                case 'r' -> plain.append('\r');
                case 'b' -> plain.append('\b');
                case 'f' -> plain.append('\f');
                case 'u' -> {
                    plain.append((char) HexFormat.fromHexDigits(text, index, index + HEX_DIGITS));
                    index += HEX_DIGITS;
                }
                default -> plain.append(escaped);
            }
        }
        return plain.toString();
    }
}
