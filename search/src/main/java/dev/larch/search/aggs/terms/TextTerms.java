package dev.larch.search.aggs.terms;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.cost.TermTally;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.index.source.SourceLeaves;
import dev.larch.search.aggs.bucket.BucketTable;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.HashedTerms;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.TermToBytesRefAttribute;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.internal.hppc.BitMixer;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a text field, found by analyzing the stored text of each document again.
 *
 * @param sourceFields where the text is in {@code _source}
 * @param skipsDuplicates whether to leave out runs of words that an earlier document had, such as boilerplate
 */
public record TextTerms(String field, List<String> sourceFields, boolean skipsDuplicates) {
    /** A boxed code in a list. */
    private static final int BYTES_PER_TOKEN = 32;

    private static final int DUPLICATE_RUN = 6;

    static TextTerms parse(AggregationOptions options) {
        JsonFields fields = options.fields();
        return new TextTerms(
                fields.requiredString("field"),
                fields.strings("source_fields"),
                fields.bool("filter_duplicate_text", false));
    }

    ValuesSource resolve(AggregatorSite site) {
        FieldType mapped = site.context().queries().field(field);
        HashedTerms terms = new HashedTerms(site.memory());
        if (mapped == null) {
            return new ValuesSource(
                    ValueKind.BYTES, ValueFormat.RAW, null, terms, CodeRange.EMPTY, false, _ -> LeafValues.NONE);
        }
        if (!mapped.hasTerms()) {
            throw LarchException.illegalArgument("Field [" + field + "] of type [" + mapped.typeName()
                    + "] is not supported for aggregation [significant_text]");
        }
        Reader reader = new Reader(site, mapped, terms, this);
        return new ValuesSource(
                ValueKind.BYTES, ValueFormat.RAW, mapped, terms, CodeRange.UNKNOWN, false, reader::forLeaf);
    }

    private static final class Reader {
        private final FieldType field;
        private final HashedTerms terms;
        private final StoredDocuments stored;
        private final List<String> paths;

        /** Numbers the runs that each owner has seen. */
        private final @Nullable BucketTable runs;

        Reader(AggregatorSite site, FieldType field, HashedTerms terms, TextTerms options) {
            this.field = field;
            this.terms = terms;
            this.stored = new StoredDocuments(site.context().reader());
            this.paths = options.sourceFields.isEmpty()
                    ? List.copyOf(site.context().queries().mapping().sourcePaths(field.name()))
                    : options.sourceFields;
            this.runs = options.skipsDuplicates ? new BucketTable(site, CodeRange.UNKNOWN) : null;
        }

        LeafValues forLeaf(LeafReaderContext leaf) {
            return (batch, into) -> {
                into.clear();
                for (int row = 0; row < batch.size; row++) {
                    for (long code : termsOf(leaf.docBase + batch.docs[row], batch.buckets[row])) {
                        into.add(row, code);
                    }
                }
            };
        }

        private SortedSet<Long> termsOf(int doc, int owner) throws IOException {
            byte[] source = stored.read(doc).source();
            SortedSet<Long> codes = new TreeSet<>();
            JsonObject document = source == null ? JsonObject.EMPTY : JsonText.parseObject(source);
            for (String path : paths) {
                for (Json value : SourceLeaves.at(document, path)) {
                    if (value.isScalar()) {
                        codes.addAll(withoutDuplicates(tokens(value.asString(path)), owner));
                    }
                }
            }
            return codes;
        }

        private List<Long> tokens(String text) throws IOException {
            List<Long> codes = new ArrayList<>();
            TermTally.requireRoom(field.indexAnalyzer(), field.name(), List.of(text), BYTES_PER_TOKEN);
            try (TokenStream stream = field.indexAnalyzer().tokenStream(field.name(), text)) {
                TermToBytesRefAttribute term = stream.getAttribute(TermToBytesRefAttribute.class);
                stream.reset();
                while (stream.incrementToken()) {
                    codes.add(terms.codeOf(term.getBytesRef()));
                }
                stream.end();
            }
            return codes;
        }

        private List<Long> withoutDuplicates(List<Long> tokens, int owner) {
            if (runs == null) {
                return tokens;
            }
            java.util.BitSet repeated = new java.util.BitSet();
            for (int start = 0; start + DUPLICATE_RUN <= tokens.size(); start++) {
                long hash = 0;
                for (long code : tokens.subList(start, start + DUPLICATE_RUN)) {
                    hash = BitMixer.mix64(hash + code + 1);
                }
                int known = runs.size();
                if (runs.add(owner, hash) < known) {
                    repeated.set(start, start + DUPLICATE_RUN);
                }
            }
            return IntStream.range(0, tokens.size())
                    .filter(index -> !repeated.get(index))
                    .mapToObj(tokens::get)
                    .toList();
        }
    }
}
