package dev.larch.search.fetch;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.SourcePaths;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.script.ScriptContext;
import dev.larch.search.hits.FetchRequest;
import dev.larch.search.hits.FieldRequest;
import dev.larch.search.hits.ScriptFieldRequest;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QueryScripts;
import dev.larch.search.script.LeafScript;
import dev.larch.search.script.SearchScript;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.jspecify.annotations.Nullable;

/** Makes the {@code fields} of hits, from stored fields, doc values, the source and scripts. For one thread. */
final class HitFields {
    private final QueryContext context;
    private final Map<String, ValueReader> readers = new LinkedHashMap<>();
    private final Set<String> storedNames = new HashSet<>();

    @FunctionalInterface
    private interface ValueReader {
        List<@Nullable Object> read(FetchedDocument document) throws IOException;
    }

    HitFields(FetchRequest request, QueryContext context) {
        this.context = context;
        request.storedFields().forEach(this::addStored);
        request.docValueFields().forEach(this::addDocValues);
        int docValueCount = request.docValueFields().stream()
                .mapToInt(field -> Wildcards.isPattern(field.pattern())
                        ? matching(field.pattern()).size()
                        : 1)
                .sum();
        FetchSettings.checkCount("docvalue_fields", docValueCount, FetchSettings.MAX_DOC_VALUE_FIELDS, context);
        FetchSettings.checkCount(
                "script_fields", request.scriptFields().size(), FetchSettings.MAX_SCRIPT_FIELDS, context);
        request.scriptFields().forEach(this::addScript);
        request.sourceFields().forEach(this::addFromSource);
    }

    Set<String> storedNames() {
        return storedNames;
    }

    JsonObject of(FetchedDocument document) throws IOException {
        if (readers.isEmpty()) {
            return JsonObject.EMPTY;
        }
        JsonObject.Builder fields = JsonObject.builder();
        for (Map.Entry<String, ValueReader> reader : readers.entrySet()) {
            List<@Nullable Object> values = reader.getValue().read(document);
            if (!values.isEmpty()) {
                fields.put(reader.getKey(), values);
            }
        }
        return fields.build();
    }

    private Map<String, FieldType> matching(String pattern) {
        Map<String, FieldType> fields = new LinkedHashMap<>();
        for (String name : Wildcards.isPattern(pattern) ? context.mapping().fieldsMatching(pattern) : Set.of(pattern)) {
            FieldType field = context.field(name);
            if (field != null) {
                fields.put(name, field);
            }
        }
        return fields;
    }

    private void addStored(String pattern) {
        if (context.mapping().object(pattern) != null) {
            throw LarchException.illegalArgument("field [" + pattern + "] isn't a leaf field");
        }
        matching(pattern).forEach((name, field) -> {
            if (field.isStored() && !HitMetadata.showsField(name)) {
                storedNames.add(field.name());
                readers.put(
                        name,
                        document -> document.storedValues(field.name()).stream()
                                .<@Nullable Object>map(field::valueFromStored)
                                .toList());
            }
        });
    }

    private void addDocValues(FieldRequest request) {
        matching(request.pattern()).forEach((name, field) -> {
            if (!Wildcards.isPattern(request.pattern()) || (field.hasDocValues() && !MetaFields.isMeta(name))) {
                ValueKind kind = field.valueKind();
                ValueFormat format = field.valueFormat(request.format(), null);
                readers.merge(name, document -> docValues(field, kind, format, document), HitFields::both);
            }
        });
    }

    /** A field that is asked for in several formats lists its values in each. */
    private static ValueReader both(ValueReader first, ValueReader second) {
        return document -> {
            List<@Nullable Object> values = new ArrayList<>(first.read(document));
            values.addAll(second.read(document));
            return values;
        };
    }

    private static List<@Nullable Object> docValues(
            FieldType field, ValueKind kind, ValueFormat format, FetchedDocument document) throws IOException {
        List<@Nullable Object> values = new ArrayList<>();
        LeafReader reader = document.leaf().reader();
        int doc = field.name().equals(MetaFields.SEQ_NO) ? document.rootDoc() : document.doc();
        if (kind == ValueKind.BYTES || kind == ValueKind.RANGE) {
            SortedSetDocValues terms = field.ordinals(reader);
            for (int left = terms.advanceExact(doc) ? terms.docValueCount() : 0; left > 0; left--) {
                values.add(format.format(terms.lookupOrd(terms.nextOrd())));
            }
            return values;
        }
        SortedNumericDocValues numbers = field.numbers(reader);
        for (int left = numbers.advanceExact(doc) ? numbers.docValueCount() : 0; left > 0; left--) {
            long raw = numbers.nextValue();
            values.add(kind == ValueKind.DOUBLE ? format.format(field.toDouble(raw)) : format.format(raw));
        }
        return values;
    }

    private void addScript(ScriptFieldRequest request) {
        SearchScript script = QueryScripts.compile(context, request.script(), ScriptContext.FIELD);
        readers.put(request.name(), new ValueReader() {
            private @Nullable LeafReaderContext leaf;
            private @Nullable LeafScript run;

            @Override
            public List<@Nullable Object> read(FetchedDocument document) throws IOException {
                if (run == null || leaf != document.leaf()) {
                    leaf = document.leaf();
                    run = script.forLeaf(leaf);
                }
                run.setDocument(document.doc());
                try {
                    return new ArrayList<>(Json.of(run.run()).asList());
                } catch (LarchException failure) {
                    if (request.ignoreFailure() && !failure.is(ErrorCode.TASK_CANCELLED)) {
                        return List.of();
                    }
                    throw failure;
                }
            }
        });
    }

    private void addFromSource(FieldRequest request) {
        if (!context.mapping().sourceEnabled()) {
            throw LarchException.illegalArgument("Unable to retrieve the requested [fields] since _source is disabled "
                    + "in the mappings for index [" + context.schema().name() + "]");
        }
        matching(request.pattern()).forEach((name, field) -> {
            boolean helper = name.endsWith("._index_prefix") || name.endsWith("._index_phrase");
            if (!MetaFields.isMeta(name) && !helper) {
                Collection<String> paths = context.mapping().sourcePaths(field.name());
                readers.put(name, document -> sourceValues(field, paths, request.format(), document.source()));
            }
        });
    }

    private static List<@Nullable Object> sourceValues(
            FieldType field, Collection<String> paths, @Nullable String format, JsonObject source) {
        List<@Nullable Object> values = new ArrayList<>();
        for (String path : paths) {
            List<Json> found = field.takesArrays()
                    ? SourcePaths.valuesAt(source, path).stream()
                            .flatMap(whole -> field.splitValues(whole).stream())
                            .toList()
                    : SourceTexts.elementsAt(source, path);
            for (Json value : found) {
                Object shown = sourceValue(field, value.isNull() ? field.nullValue() : value, format);
                if (shown != null) {
                    values.add(shown);
                }
            }
        }
        return values;
    }

    private static @Nullable Object sourceValue(FieldType field, @Nullable Json value, @Nullable String format) {
        try {
            return value == null ? null : field.valueFromSource(value, format);
        } catch (LarchException | IllegalArgumentException failure) {
            if (field.ignoresMalformed()) {
                return null;
            }
            throw failure;
        }
    }
}
