package dev.larch.index.analysis;

import java.util.regex.Pattern;

/** Checks the replacement text of a pattern filter, which Java would otherwise refuse only at the first match. */
final class Replacements {
    private Replacements() {}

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
