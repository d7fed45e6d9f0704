package dev.larch.index.analysis;

import java.util.regex.Pattern;

/** Checks the replacement text of a pattern filter, which Java would otherwise refuse only at the first match. */
final class Replacements {
    private Replacements() {}

    /** The guard for the {@code pattern} and {@code replacement} of a filter. */
    static PatternGuard guard(PartOptions options, PatternGuard.Use use) {
        return new PatternGuard(
                options.required("pattern"), options.patternFlags(), use, options.text("replacement", ""));
    }

    static String checked(Pattern pattern, PartOptions options) {
        String replacement = options.text("replacement", "");
        int groups = pattern.matcher("").groupCount();
        int index = 0;
        while (index < replacement.length()) {
            char character = replacement.charAt(index++);
            if (character != '\\' && character != '$') {
                continue;
            }
            char next = index < replacement.length() ? replacement.charAt(index) : '\0';
            boolean knownGroup = next == '{' || (next >= '0' && next <= '9' && next - '0' <= groups);
            if (index == replacement.length() || (character == '$' && !knownGroup)) {
                throw options.invalid("has an illegal escape or group reference in [" + replacement + "]");
            }
            index++;
        }
        return replacement;
    }
}
