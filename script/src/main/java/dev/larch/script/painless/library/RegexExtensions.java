package dev.larch.script.painless.library;

import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.ScriptBudget;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The methods that run a regex. Each meters its input, so that backtracking is bounded. */
final class RegexExtensions {
    private RegexExtensions() {}

    static Matcher matcher(ScriptBudget budget, Pattern pattern, CharSequence input) {
        return pattern.matcher(budget.meter(pattern, input));
    }

    static String[] split(ScriptBudget budget, Pattern pattern, CharSequence input) {
        return split(budget, pattern, input, 0);
    }

    static String[] split(ScriptBudget budget, Pattern pattern, CharSequence input, int limit) {
        budget.allocate(input.length());
        return pattern.split(budget.meter(pattern, input), limit);
    }

    static Stream<String> splitAsStream(ScriptBudget budget, Pattern pattern, CharSequence input) {
        String[] parts = split(budget, pattern, input);
        budget.allocate((long) parts.length * ScriptBudget.ELEMENT_BYTES);
        return Arrays.stream(parts);
    }

    static Predicate<String> asPredicate(ScriptBudget budget, Pattern pattern) {
        return input -> matcher(budget, pattern, input).find();
    }

    static @Nullable String namedGroup(Matcher matcher, String name) {
        return matcher.group(name);
    }

    static String replaceAll(ScriptBudget budget, CharSequence text, Pattern pattern, Function<Matcher, Object> maker) {
        return replace(budget, matcher(budget, pattern, text), literally(maker), Integer.MAX_VALUE);
    }

    static String replaceFirst(
            ScriptBudget budget, CharSequence text, Pattern pattern, Function<Matcher, Object> maker) {
        return replace(budget, matcher(budget, pattern, text), literally(maker), 1);
    }

    static String replaceAll(ScriptBudget budget, Matcher matcher, String replacement) {
        return replace(budget, matcher.reset(), withGroups(budget, replacement), Integer.MAX_VALUE);
    }

    static String replaceFirst(ScriptBudget budget, Matcher matcher, String replacement) {
        return replace(budget, matcher.reset(), withGroups(budget, replacement), 1);
    }

    private static Function<Matcher, String> literally(Function<Matcher, Object> maker) {
        return match -> Matcher.quoteReplacement(String.valueOf(Casts.implicit(maker.apply(match), String.class)));
    }

    private static Function<Matcher, String> withGroups(ScriptBudget budget, String replacement) {
        long references =
                replacement.chars().filter(character -> character == '$').count();
        return match -> {
            budget.requireRoom(references * match.regionEnd());
            return replacement;
        };
    }

    private static String replace(ScriptBudget budget, Matcher matcher, Function<Matcher, String> maker, int most) {
        StringBuilder result = new StringBuilder();
        for (int count = 0; count < most && matcher.find(); count++) {
            matcher.appendReplacement(result, maker.apply(matcher));
            budget.requireRoom(result.length());
        }
        return matcher.appendTail(result).toString();
    }
}
