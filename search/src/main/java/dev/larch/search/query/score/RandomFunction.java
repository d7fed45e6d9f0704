package dev.larch.search.query.score;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.query.NumericFields;
import dev.larch.search.query.QueryContext;
import java.util.Objects;
import java.util.SplittableRandom;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** The {@code random_score} function: a hash of a seed and of a field's value, or else of the document's number. */
public record RandomFunction(
        @Nullable Integer seed, @Nullable String field) implements ScoreFunction {
    private static final int PRECISION_BITS = 24;

    static RandomFunction parse(JsonFields fields) {
        Json seed = fields.get("seed");
        String field = fields.string("field");
        if (seed == null) {
            return new RandomFunction(null, field);
        }
        if (field == null) {
            RequestScope.warn("As of version 7.0 Elasticsearch will require that a [field] parameter is provided"
                    + " when a [seed] is set");
        }
        return new RandomFunction(seed.asString("seed").hashCode(), Objects.requireNonNullElse(field, "_id"));
    }

    @Override
    public Bound bind(QueryContext context) {
        int salt = Objects.hash(
                seed == null ? Long.hashCode(context.nowMillis()) : seed,
                context.schema().name(),
                context.shardNumber());
        if (field == null) {
            return leaf -> (document, _) -> fraction(leaf.docBase + document, salt);
        }
        FieldType type = context.field(field);
        if (type == null) {
            throw LarchException.illegalArgument("Field [" + field + "] is not mapped on ["
                    + context.schema().name() + "] and cannot be used as" + " a source of random numbers.");
        }
        if (NumericFields.isNumeric(type) || type.valueKind() == ValueKind.GEO_POINT) {
            return leaf -> {
                SortedNumericDocValues values = type.numbers(leaf.reader());
                return (document, _) -> fraction(values.advanceExact(document) ? values.nextValue() : 0, salt);
            };
        }
        return leaf -> {
            SortedSetDocValues values = type.ordinals(leaf.reader());
            return (document, _) -> {
                BytesRef value = values.advanceExact(document) ? values.lookupOrd(values.nextOrd()) : new BytesRef();
                return fraction(StringHelper.murmurhash3_x86_32(value, salt), salt);
            };
        };
    }

    private static double fraction(long value, int salt) {
        long mixed = new SplittableRandom(value ^ ((long) salt << Integer.SIZE)).nextLong();
        return (double) (mixed >>> (Long.SIZE - PRECISION_BITS)) / (1 << PRECISION_BITS);
    }

    @Override
    public String description() {
        return "random score function (seed: " + seed + ", field: " + field + ")";
    }
}
