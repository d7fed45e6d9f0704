package dev.larch.search.aggs.terms;

import dev.larch.common.json.JsonWriter;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.values.ValuesSource;
import java.util.List;
import java.util.function.Consumer;

/** How the keys of buckets of terms are typed and printed. */
public record TermStyle(ValueKind kind, ValueFormat format, boolean mapped) {
    static TermStyle of(ValuesSource source) {
        return new TermStyle(source.kind(), source.format(), source.range().span() > 0 || source.field() != null);
    }

    /** The style for the keys of all shards: fractions if any has them, and one that knows the field if any does. */
    static TermStyle common(List<TermStyle> styles) {
        TermStyle common = styles.getFirst();
        for (TermStyle style : styles) {
            if (style.mapped && (!common.mapped || (style.kind == ValueKind.DOUBLE && common.kind == ValueKind.LONG))) {
                common = style;
            }
        }
        return common;
    }

    /** The letter for the kind in the names of {@code typed_keys}. */
    String letter() {
        return switch (kind) {
            case LONG -> "l";
            case DOUBLE -> "d";
            default -> "s";
        };
    }

    /** Makes a final bucket that prints its key and count, and then whatever else is given. */
    Bucket finish(PartialBucket bucket, Reduction reduction, Consumer<JsonWriter> more) {
        Object key = kind == ValueKind.DOUBLE && bucket.key() instanceof Long whole
                ? (Object) whole.doubleValue()
                : bucket.key();
        String text = String.valueOf(ValuesSource.show(key, format));
        return reduction.finish(bucket, text, out -> {
            out.field("key", key instanceof Number ? key : text);
            if (key instanceof Number && !format.isRaw()) {
                out.field("key_as_string", text);
            }
            more.accept(out.field("doc_count", bucket.docCount()));
        });
    }
}
