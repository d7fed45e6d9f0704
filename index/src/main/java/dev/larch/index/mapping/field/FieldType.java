package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.index.analysis.IndexAnalyzers;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.mapping.option.OptionValues;
import dev.larch.index.mapping.value.DateUnit;
import dev.larch.index.mapping.value.GeoForm;
import dev.larch.index.mapping.value.RankFeature;
import dev.larch.index.mapping.value.RawPoints;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.List;
import org.apache.lucene.codecs.PostingsFormat;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A mapped field: how its values are indexed, searched for and read back. Immutable.
 *
 * <p>A query value may be a string, number, boolean, {@link BytesRef} or JSON scalar. Whatever a type cannot do fails
 * with a 400 that names the field and its type.
 *
 * <p>Code outside the mapping never asks which type a field is, only what it can do. Each such <em>capability</em> is a
 * method here with a default, mostly false or null, and a new type overrides those in which it differs.
 */
public abstract class FieldType {
    private final FieldDefinition definition;
    private final String name;
    private final boolean indexed;
    private final boolean stored;
    private final boolean docValues;
    private final boolean ignoresMalformed;
    private final @Nullable Boolean includeInAll;

    FieldType(FieldDefinition definition) {
        OptionValues options = definition.options();
        this.definition = definition;
        this.name = definition.name();
        this.indexed = options.get(FieldOptions.INDEX);
        this.stored = options.get(FieldOptions.STORE);
        this.docValues = (options.declares(FieldOptions.DOC_VALUES) || options.isGiven(FieldOptions.DOC_VALUES))
                && options.get(FieldOptions.DOC_VALUES);
        this.ignoresMalformed = FieldOptions.ignoresMalformed(definition);
        this.includeInAll = options.find(FieldOptions.INCLUDE_IN_ALL);
    }

    /** The full dotted path, which is also the name of the Lucene field. */
    public final String name() {
        return name;
    }

    /** For messages and reports, and never for a decision. */
    public final String typeName() {
        return definition.typeName();
    }

    public final FieldDefinition definition() {
        return definition;
    }

    public final OptionValues options() {
        return definition.options();
    }

    public boolean isSearchable() {
        return indexed;
    }

    public boolean isAggregatable() {
        return hasDocValues();
    }

    public final boolean hasDocValues() {
        return docValues;
    }

    public final boolean isStored() {
        return stored;
    }

    /** Whether the index holds terms that full-text queries can match, as it does for text and keywords. */
    public boolean hasTerms() {
        return false;
    }

    /** Whether values are split into tokens. */
    public boolean isTokenized() {
        return false;
    }

    public boolean hasPositions() {
        return false;
    }

    public boolean hasNorms() {
        return false;
    }

    /** Whether each value is one term, the same in the index and in the doc values, as a keyword is. */
    public boolean indexesWholeValues() {
        return false;
    }

    /** For a field that {@link #indexesWholeValues}: longer values are kept in {@code _source} only. */
    public int ignoreAbove() {
        return Integer.MAX_VALUE;
    }

    /** Whether words can be searched for in it, so that a text query over a pattern of fields includes it. */
    public boolean takesTextQueries() {
        return isSearchable();
    }

    /** Whether a value in it shows that the object around it exists. */
    public boolean showsExistence() {
        return true;
    }

    /** For a field that has a {@link #valueKind}: whether its values have an order to sort by. */
    public boolean isSortable() {
        ValueKind kind = valueKind();
        return kind != ValueKind.GEO_POINT && kind != ValueKind.RANGE;
    }

    /** Whether hits can be grouped by its values, given doc values. */
    public boolean isCollapsible() {
        return false;
    }

    /** Whether its fractions are no more precise than a float, and so are shown as one. */
    public boolean isSinglePrecision() {
        return false;
    }

    /** Whether it takes every int and nothing else, which leaves a sort of ints no stand-in for a missing value. */
    public boolean takesEveryInt() {
        return false;
    }

    /** Whether its values are queries, against which documents can be matched. */
    public boolean holdsQueries() {
        return false;
    }

    /** Null unless its raw values are dates. */
    public @Nullable DateUnit dateUnit() {
        return null;
    }

    /** Null unless its points are its raw values. */
    public @Nullable RawPoints rawPoints() {
        return null;
    }

    /** Null unless it holds places. */
    public @Nullable GeoForm geoForm() {
        return null;
    }

    /** Null unless it holds one number to rank by. */
    public @Nullable RankFeature rankFeature() {
        return null;
    }

    /** Null unless it holds numbers to rank by, each under a key. */
    public @Nullable RankFeature rankFeature(String key) {
        return null;
    }

    /** Null unless it suggests completions. */
    public @Nullable Completions completions() {
        return null;
    }

    /** The format that its terms must be written in, the same instance for all fields that share it; null for any. */
    public @Nullable PostingsFormat postingsFormat() {
        return null;
    }

    /** The helper field that holds the beginnings of its tokens, if it has one. */
    public @Nullable PrefixField prefixField() {
        return null;
    }

    /** The helper fields that hold runs of its tokens as terms, the shortest runs first. */
    public List<ShingleField> shingleFields() {
        return List.of();
    }

    /** Whether its {@link #shingleFields} have prefixes too, so that a phrase which is still being typed can use them. */
    public boolean hasPrefixesOfShingles() {
        return false;
    }

    /** The mapping's {@code boost}, which term queries from this field already carry. */
    public final float boost() {
        return options().get(FieldOptions.BOOST);
    }

    /** Fields that this one keeps up beside itself, such as {@code name._index_prefix}. */
    public List<FieldType> helperFields() {
        return List.of();
    }

    public NamedAnalyzer indexAnalyzer() {
        return IndexAnalyzers.keyword();
    }

    public NamedAnalyzer searchAnalyzer() {
        return indexAnalyzer();
    }

    public NamedAnalyzer searchQuoteAnalyzer() {
        return searchAnalyzer();
    }

    /** Adds one value that is not null to a document. A value that does not fit adds nothing, and throws. */
    public abstract void index(SourceValue value, FieldSink sink);

    /** Adds what stands in for an explicit null, if anything does. */
    public void indexNull(FieldSink sink) {
        Json replacement = nullValue();
        if (replacement != null) {
            index(SourceValue.of(replacement), sink);
        }
    }

    /** What stands in for an explicit null. */
    public @Nullable Json nullValue() {
        return options().find(FieldOptions.NULL_VALUE);
    }

    /** Whether an array is one value, as the {@code [lon, lat]} of a point is, and so is handed over whole. */
    public boolean takesArrays() {
        return false;
    }

    /** The parts of an array that was handed over whole which count as values of their own. */
    public List<Json> splitValues(Json value) {
        return value.asList();
    }

    /** What one of this field's multi-fields is given for a value. */
    public List<SourceValue> valuesForMultiField(SourceValue value, FieldType multiField) {
        return List.of(value);
    }

    public final boolean ignoresMalformed() {
        return ignoresMalformed;
    }

    /** Null if the field leaves it to the objects around it. */
    public final @Nullable Boolean includeInAll() {
        return includeInAll;
    }

    /** Refuses an update, of the same type, for reasons that its options cannot express one by one. */
    public void checkUpdate(FieldType update) {}

    public Query termQuery(Object value, QueryScope scope) {
        throw LarchException.illegalArgument(
                "Field [" + name + "] of type [" + typeName() + "] does not support term queries");
    }

    /** Ignores the case of ASCII letters. */
    public Query caseInsensitiveTermQuery(Object value, QueryScope scope) {
        throw ErrorCode.QUERY_SHARD.error("[" + name + "] field which is of type [" + typeName()
                + "], does not support case insensitive term queries");
    }

    /** Matches any of the values, with a constant score. */
    public Query termsQuery(List<?> values, QueryScope scope) {
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        for (Object value : values) {
            any.add(termQuery(value, scope), BooleanClause.Occur.SHOULD);
        }
        return new ConstantScoreQuery(any.build());
    }

    public Query rangeQuery(RangeBounds bounds, QueryScope scope) {
        throw LarchException.illegalArgument(
                "Field [" + name + "] of type [" + typeName() + "] does not support range queries");
    }

    /** A null rewrite method gives a constant score, here and in the queries below. */
    public Query prefixQuery(
            String prefix, MultiTermQuery.@Nullable RewriteMethod rewrite, boolean ignoreCase, QueryScope scope) {
        throw needsTerms("prefix", "keyword, text and wildcard");
    }

    public Query wildcardQuery(
            String pattern, MultiTermQuery.@Nullable RewriteMethod rewrite, boolean ignoreCase, QueryScope scope) {
        throw needsTerms("wildcard", "keyword, text and wildcard");
    }

    public Query regexpQuery(
            String pattern,
            int syntaxFlags,
            boolean ignoreCase,
            int maxStates,
            MultiTermQuery.@Nullable RewriteMethod rewrite) {
        throw needsTerms("regexp", "keyword and text");
    }

    /** A null rewrite method blends the scores of the closest terms. */
    public Query fuzzyQuery(
            String text,
            int maxEdits,
            int prefixLength,
            int maxExpansions,
            boolean transpositions,
            MultiTermQuery.@Nullable RewriteMethod rewrite) {
        throw LarchException.illegalArgument(
                needsTerms("fuzzy", "keyword and text").reason());
    }

    public Query existsQuery() {
        return hasDocValues() || hasNorms()
                ? new FieldExistsQuery(name)
                : new TermQuery(new Term(MetaFields.FIELD_NAMES, name));
    }

    /** The kind of the per-document values; fails if the field has none to sort or aggregate on. */
    public ValueKind valueKind() {
        throw LarchException.illegalArgument(
                "Fielddata is not supported on field [" + name + "] of type [" + typeName() + "]");
    }

    /** For the kinds LONG, DOUBLE and GEO_POINT: each document's raw values, in ascending order. */
    public SortedNumericDocValues numbers(LeafReader reader) throws IOException {
        return DocValues.getSortedNumeric(reader, name);
    }

    /** The number that a raw value stands for. A greater raw value is never a smaller number. */
    public double toDouble(long raw) {
        return (double) raw;
    }

    /** For the kinds BYTES and RANGE. */
    public SortedSetDocValues ordinals(LeafReader reader) throws IOException {
        return DocValues.getSortedSet(reader, name);
    }

    /** For the kind RANGE, of numbers or dates: the two ends of a value. An open end is the type's least or greatest. */
    public double[] rangeEnds(BytesRef value) {
        throw new IllegalStateException(this + " holds no ranges");
    }

    /** How the per-document values print, given the {@code format} and {@code time_zone} of a request. */
    public ValueFormat valueFormat(@Nullable String format, @Nullable ZoneId zone) {
        return plain(ValueFormat.RAW, format, zone);
    }

    /**
     * Lucene's own sort on this field, which can skip documents and yields decoded values; null where Lucene cannot do
     * it. {@code missing} is "_last" (or null), "_first", or a value; {@code max} picks a document's greatest value.
     */
    public @Nullable SortField sortField(boolean reverse, boolean max, @Nullable Object missing) {
        return null;
    }

    /** One value of {@code _source} as the {@code fields} option shows it; null if it was not indexed. */
    public @Nullable Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        return value.asString(name);
    }

    /** A stored value (a String, Number or byte array) as {@code stored_fields} shows it. */
    public Object valueFromStored(Object stored) {
        return stored instanceof byte[] bytes ? new String(bytes, StandardCharsets.UTF_8) : stored;
    }

    protected final ValueFormat plain(ValueFormat result, @Nullable String format, @Nullable ZoneId zone) {
        if (format != null || zone != null) {
            throw LarchException.illegalArgument("Field [" + name + "] of type [" + typeName()
                    + "] does not support custom " + (format != null ? "formats" : "time zones"));
        }
        return result;
    }

    protected final void refuseFormat(@Nullable String format) {
        if (format != null) {
            throw LarchException.illegalArgument(
                    "Field [" + name + "] of type [" + typeName() + "] doesn't support formats.");
        }
    }

    protected final void requireIndexed() {
        if (!isSearchable()) {
            throw LarchException.illegalArgument("Cannot search on field [" + name + "] since it is not indexed.");
        }
    }

    protected final ValueKind fromDocValues(ValueKind kind) {
        if (!docValues) {
            throw LarchException.illegalArgument(
                    "Can't load fielddata on [" + name + "] because fielddata is unsupported on fields of type ["
                            + typeName() + "]. Use doc values instead.");
        }
        return kind;
    }

    /** Call after indexing a value, so that {@link #existsQuery} finds it. */
    protected final void markPresent(FieldSink sink) {
        if (!docValues && (indexed || stored) && !hasNorms()) {
            sink.markPresent(name);
        }
    }

    protected Query boosted(Query query) {
        return boost() == 1 ? query : new BoostQuery(query, boost());
    }

    /** A query value as text. */
    protected static String text(Object value) {
        return switch (value) {
            case BytesRef bytes -> bytes.utf8ToString();
            case Json json -> json.asString("value");
            default -> value.toString();
        };
    }

    private LarchException needsTerms(String query, String types) {
        return ErrorCode.QUERY_SHARD.error("Can only use " + query + " queries on " + types + " fields - not on ["
                + name + "] which is of type [" + typeName() + "]");
    }

    @Override
    public final String toString() {
        return name + " (" + typeName() + ")";
    }
}
