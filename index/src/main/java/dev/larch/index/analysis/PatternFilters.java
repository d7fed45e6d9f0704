package dev.larch.index.analysis;

import dev.larch.common.json.Json;
import dev.larch.index.cost.Growth;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.miscellaneous.PatternKeywordMarkerFilter;
import org.apache.lucene.analysis.pattern.PatternCaptureGroupTokenFilter;
import org.apache.lucene.analysis.pattern.PatternReplaceFilter;

/** The token filters that run Java regular expressions, each behind its guard. */
final class PatternFilters {
    private PatternFilters() {}

    static TokenFilterPart replace(PartOptions options) {
        boolean all = options.bool("all", true);
        PatternGuard guard =
                Replacements.guard(options, all ? PatternGuard.Use.EVERY_MATCH : PatternGuard.Use.FIRST_MATCH);
        String replacement = Replacements.checked(guard.pattern(), options);
        UnaryOperator<TokenStream> filter =
                input -> new PatternReplaceFilter(guard.before(input), guard.pattern(), replacement, all);
        return TokenFilterPart.plain(options.name(), filter).growing(guard.growth());
    }

    static TokenFilterPart keywordMarker(PartOptions options) {
        PatternGuard guard = new PatternGuard(options.required("keywords_pattern"), 0, PatternGuard.Use.WHOLE_TEXT, "");
        UnaryOperator<TokenStream> filter =
                input -> new PatternKeywordMarkerFilter(guard.before(input), guard.pattern());
        return TokenFilterPart.plain(options.name(), filter).growing(guard.growth());
    }

    static TokenFilterPart capture(PartOptions options) {
        Json given = options.values().values().get("patterns");
        if (given == null) {
            throw options.invalid("needs the option [patterns]");
        }
        List<PatternGuard> guards = given.asStrings("patterns").stream()
                .map(expression -> PatternGuard.finding(expression, 0))
                .toList();
        Pattern[] patterns = guards.stream().map(PatternGuard::pattern).toArray(Pattern[]::new);
        boolean preserve = options.bool("preserve_original", true);
        UnaryOperator<TokenStream> filter = input -> new PatternCaptureGroupTokenFilter(
                TokenMeters.each(input, (term, budget) -> guards.forEach(guard -> guard.check(term, budget))),
                preserve,
                patterns);
        Growth growth = guards.stream().map(PatternGuard::growthOfGroups).reduce(Growth.NONE, Growth::beside);
        return TokenFilterPart.plain(options.name(), filter).growing(growth.with(Growth.Trait.STACKS));
    }
}
