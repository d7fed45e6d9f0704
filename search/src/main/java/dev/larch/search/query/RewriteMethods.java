package dev.larch.search.query;

import dev.larch.common.error.LarchException;
import java.util.function.IntFunction;
import org.apache.lucene.search.MultiTermQuery;
import org.jspecify.annotations.Nullable;

/** Reads the {@code rewrite} option, which says how a query that stands for many terms is scored. */
public final class RewriteMethods {
    private RewriteMethods() {}

    public static MultiTermQuery.@Nullable RewriteMethod parse(@Nullable String name) {
        return switch (name) {
            case null -> null;
            case "constant_score" -> MultiTermQuery.CONSTANT_SCORE_BLENDED_REWRITE;
            case "scoring_boolean" -> MultiTermQuery.SCORING_BOOLEAN_REWRITE;
            case "constant_score_boolean" -> MultiTermQuery.CONSTANT_SCORE_BOOLEAN_REWRITE;
            default -> topTerms(name);
        };
    }

    private static MultiTermQuery.RewriteMethod topTerms(String name) {
        int cut = name.lastIndexOf('_') + 1;
        IntFunction<MultiTermQuery.RewriteMethod> method = switch (name.substring(0, cut)) {
            case "top_terms_" -> MultiTermQuery.TopTermsScoringBooleanQueryRewrite::new;
            case "top_terms_boost_" -> MultiTermQuery.TopTermsBoostOnlyBooleanQueryRewrite::new;
            case "top_terms_blended_freqs_" -> MultiTermQuery.TopTermsBlendedFreqScoringRewrite::new;
            default -> null;
        };
        int size = method == null ? 0 : Integer.parseInt(name.substring(cut));
        if (method == null || size < 1) {
            throw LarchException.illegalArgument("Failed to parse rewrite_method [" + name + "]");
        }
        return method.apply(size);
    }
}
