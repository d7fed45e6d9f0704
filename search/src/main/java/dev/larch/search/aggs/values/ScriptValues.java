package dev.larch.search.aggs.values;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptDate;
import dev.larch.script.ScriptSource;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.DocBatch;
import dev.larch.search.script.LeafScript;
import dev.larch.search.script.SearchScript;
import java.io.IOException;
import java.lang.reflect.Array;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Collection;
import java.util.Map;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/** The values that a script returns, for each document or for each value of a field. */
final class ScriptValues {
    private final SearchScript script;
    private final ValueKind kind;
    private final ValueFormat format;
    private final HashedTerms terms;
    private final ValueBatch inputs;

    private ScriptValues(AggregatorSite site, ScriptSource source, ValueKind kind, ValueFormat format) {
        this.script = site.script(source, ScriptContext.AGGS);
        this.kind = kind;
        this.format = format;
        this.terms = new HashedTerms(site.memory());
        this.inputs = new ValueBatch(site.memory());
    }

    static ValuesSource of(
            AggregatorSite site,
            ScriptSource source,
            @Nullable ValuesSource field,
            ValueKind kind,
            ValueFormat format) {
        if (kind == ValueKind.GEO_POINT || kind == ValueKind.RANGE) {
            throw LarchException.illegalArgument(
                    "Aggregation [" + site.name() + "] cannot take geo points or ranges from a script");
        }
        ScriptValues values = new ScriptValues(site, source, kind, format);
        return new ValuesSource(
                kind,
                format,
                null,
                kind == ValueKind.BYTES ? values.terms : null,
                CodeRange.UNKNOWN,
                false,
                leaf -> field == null ? values.perDocument(leaf) : values.perValue(leaf, field));
    }

    private LeafValues perDocument(LeafReaderContext leaf) throws IOException {
        LeafScript run = script.forLeaf(leaf);
        return (batch, into) -> {
            into.clear();
            for (int row = 0; row < batch.size; row++) {
                add(evaluate(run, batch, row), row, into);
            }
            if (!into.recognizeOnePerRow(batch.size)) {
                into.sortRows();
            }
        };
    }

    private LeafValues perValue(LeafReaderContext leaf, ValuesSource field) throws IOException {
        LeafScript run = script.forLeaf(leaf);
        LeafValues values = field.forLeaf(leaf);
        return (batch, into) -> values.expand(inputs, (row, code, _) -> {
                    run.setValue(input(field, code));
                    add(evaluate(run, batch, row), row, into);
                })
                .read(batch, into);
    }

    private Object input(ValuesSource field, long code) throws IOException {
        if (field.dictionary() != null) {
            return field.format().format(field.terms().term(code));
        }
        return kind == ValueKind.DOUBLE ? (Object) field.number(code) : field.key(code);
    }

    private static @Nullable Object evaluate(LeafScript run, DocBatch batch, int row) {
        run.setDocument(batch.docs[row]);
        run.setScore(batch.score(row));
        return run.run();
    }

    private void add(@Nullable Object result, int row, ValueBatch into) {
        if (result instanceof Iterable<?> several) {
            several.forEach(value -> addOne(value, row, into));
        } else if (result != null && result.getClass().isArray()) {
            for (int index = 0; index < Array.getLength(result); index++) {
                addOne(Array.get(result, index), row, into);
            }
        } else {
            addOne(result, row, into);
        }
    }

    private void addOne(@Nullable Object value, int row, ValueBatch into) {
        if (value == null) {
            return;
        }
        into.add(
                row,
                switch (kind) {
                    case BYTES -> terms.codeOf(format.parseBytes(text(value)));
                    case LONG -> number(value).longValue();
                    default -> ValuesSource.encode(number(value).doubleValue());
                });
    }

    private static String text(Object value) {
        return value instanceof Map<?, ?> || value instanceof Collection<?>
                ? Json.of(value).toString()
                : value.toString();
    }

    private static Number number(Object value) {
        return switch (value) {
            case Number number -> number;
            case Boolean flag -> flag ? 1 : 0;
            case ScriptDate date -> date.getMillis();
            case Instant instant -> instant.toEpochMilli();
            case ZonedDateTime date -> date.toInstant().toEpochMilli();
            default ->
                throw AggregatorSite.executionError(
                        "Unsupported script value [" + text(value) + "], expected a number, date, or boolean");
        };
    }
}
