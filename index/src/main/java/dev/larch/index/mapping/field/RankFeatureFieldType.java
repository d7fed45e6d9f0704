package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.RankFeature;
import dev.larch.index.mapping.value.ValueKind;
import java.util.List;
import org.apache.lucene.document.FeatureField;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.jspecify.annotations.Nullable;

/** The types {@code rank_feature} and {@code rank_features}: positive numbers that only a rank_feature query reads. */
public final class RankFeatureFieldType extends FieldType {
    /** The Lucene field that holds every single feature, each under its own name as the term. */
    static final String SHARED_FIELD = "_feature";

    static final Option<Boolean> POSITIVE_IMPACT = Option.bool("positive_score_impact", true);
    static final List<Option<?>> OPTIONS = List.of(POSITIVE_IMPACT, FieldOptions.META);
    static final List<Option<?>> MAP_OPTIONS = List.of(FieldOptions.META);

    RankFeatureFieldType(FieldDefinition definition) {
        super(definition);
    }

    /** Whether this is {@code rank_features}: then the Lucene field has this field's name, and each key is a term. */
    boolean isMap() {
        return typeName().equals("rank_features");
    }

    /** If false, the inverse of each value is indexed. */
    private boolean hasPositiveImpact() {
        return options().get(POSITIVE_IMPACT);
    }

    @Override
    public @Nullable RankFeature rankFeature() {
        return isMap() ? null : new RankFeature(SHARED_FIELD, name(), hasPositiveImpact());
    }

    @Override
    public @Nullable RankFeature rankFeature(String key) {
        return isMap() ? new RankFeature(name(), key, true) : null;
    }

    @Override
    public boolean takesTextQueries() {
        return false;
    }

    @Override
    public boolean showsExistence() {
        return !isMap();
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        if (!isMap()) {
            float feature = Float.parseFloat(value.text());
            add(SHARED_FIELD, name(), hasPositiveImpact() ? feature : 1 / feature, sink);
        } else if (value.json() instanceof JsonObject features) {
            features.forEach((key, feature) -> {
                if (!feature.isNull()) {
                    add(name(), key, feature.asFloat(key), sink);
                }
            });
        } else {
            throw LarchException.illegalArgument(
                    "[rank_features] fields must be json objects, expected a START_OBJECT but got: " + value.token());
        }
    }

    private void add(String field, String feature, float value, FieldSink sink) {
        if (!sink.claim(field + "." + feature)) {
            throw LarchException.illegalArgument(
                    "[" + typeName() + "] fields do not support indexing multiple values for the same field [" + feature
                            + "] in the same document");
        }
        sink.add(new FeatureField(field, feature, value));
    }

    @Override
    public boolean isSearchable() {
        return !isMap();
    }

    @Override
    public Query existsQuery() {
        if (isMap()) {
            throw LarchException.illegalArgument("[rank_features] fields do not support [exists] queries");
        }
        return new ConstantScoreQuery(new TermQuery(new Term(SHARED_FIELD, name())));
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        throw LarchException.illegalArgument("Queries on [" + typeName() + "] fields are not supported");
    }

    @Override
    public ValueKind valueKind() {
        throw LarchException.illegalArgument(
                "[" + typeName() + "] fields do not support sorting, scripting or aggregating");
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        return isMap() ? value : value.asFloat(name());
    }
}
