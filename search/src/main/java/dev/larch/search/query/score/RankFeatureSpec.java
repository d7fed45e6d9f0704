package dev.larch.search.query.score;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.RankFeature;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.document.FeatureField;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The {@code rank_feature} query. Without a pivot, saturation takes one from the values in the index. */
public record RankFeatureSpec(
        String field, String function, @Nullable Double first, double exponent) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        JsonFields fields = clause.fields();
        List<String> given =
                Stream.of("saturation", "log", "sigmoid").filter(fields::has).toList();
        if (given.size() > 1) {
            throw LarchException.illegalArgument("Can only specify one of [log], [saturation] and [sigmoid]");
        }
        String function = given.isEmpty() ? "saturation" : given.getFirst();
        JsonFields options = fields.objectOrEmpty(function).fields(function);
        String key = function.equals("log") ? "scaling_factor" : "pivot";
        Double first = function.equals("saturation")
                ? options.doubleValue(key)
                : Double.valueOf(options.required(key).asDouble(key));
        double exponent =
                function.equals("sigmoid") ? options.required("exponent").asDouble("exponent") : 1;
        options.finish();
        return new RankFeatureSpec(clause.requiredString("field"), function, first, exponent);
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType mapped = context.mapping().field(field);
        RankFeature feature = mapped == null ? featureOfMap(context) : mapped.rankFeature();
        if (feature != null) {
            return query(feature.luceneField(), feature.term(), feature.positiveImpact());
        }
        if (mapped != null) {
            throw LarchException.illegalArgument("[rank_feature] query only works on [rank_feature] fields and"
                    + " features of [rank_features] fields, not [" + mapped.typeName() + "]");
        }
        return LuceneQueries.unmapped(field);
    }

    private @Nullable RankFeature featureOfMap(QueryContext context) {
        int dot = field.lastIndexOf('.');
        FieldType owner = dot < 0 ? null : context.mapping().field(field.substring(0, dot));
        return owner == null ? null : owner.rankFeature(field.substring(dot + 1));
    }

    /** A feature with a negative impact is indexed as its inverse; a pivot is compared with that. */
    private Query query(String luceneField, String feature, boolean positive) {
        if (first == null) {
            return FeatureField.newSaturationQuery(luceneField, feature);
        }
        float pivot = first.floatValue();
        return switch (function) {
            case "saturation" -> FeatureField.newSaturationQuery(luceneField, feature, 1, pivot);
            case "sigmoid" -> FeatureField.newSigmoidQuery(luceneField, feature, 1, pivot, (float) exponent);
            default -> {
                if (!positive) {
                    throw LarchException.illegalArgument("Cannot use the [log] function with a field that has a"
                            + " negative score impact as it would trigger negative scores");
                }
                yield FeatureField.newLogQuery(luceneField, feature, 1, pivot);
            }
        };
    }
}
