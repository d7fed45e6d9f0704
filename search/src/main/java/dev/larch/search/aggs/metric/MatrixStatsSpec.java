package dev.larch.search.aggs.metric;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.DocBatch;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.core.MemoryAccount;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.DocumentResult;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.lucene.index.LeafReaderContext;

/** {@code matrix_stats}: the moments and correlations of several fields, over the documents that have them all. */
public record MatrixStatsSpec(List<String> fields, JsonObject missing, Mode mode) implements AggregationSpec {
    private static final int MAX_FIELDS = 100;

    /** Which number stands for a document with several values. */
    public enum Mode {
        AVG,
        MIN,
        MAX,
        SUM,
        MEDIAN;

        double pick(double[] values, int from, int to) {
            return switch (this) {
                case AVG -> SUM.pick(values, from, to) / (to - from);
                case MIN -> values[from];
                case MAX -> values[to - 1];
                case SUM -> Arrays.stream(values, from, to).sum();
                case MEDIAN -> (values[(from + to - 1) / 2] + values[(from + to) / 2]) / 2;
            };
        }
    }

    public static MatrixStatsSpec parse(AggregationOptions options) {
        List<String> fields = options.fields().required("fields").asStrings("fields").stream()
                .distinct()
                .toList();
        options.require(
                !fields.isEmpty() && fields.size() <= MAX_FIELDS,
                "fields",
                "[fields] must name 1 to " + MAX_FIELDS + " fields");
        return new MatrixStatsSpec(
                fields,
                options.fields().objectOrEmpty("missing"),
                options.fields().choice("mode", Mode.AVG));
    }

    @Override
    public Shape shape() {
        return Shape.DOCUMENT;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        List<ValuesSource> sources = new ArrayList<>();
        for (String field : fields) {
            sources.add(ValuesRequest.ofField(field, missing.get(field)).resolve(site, ValuesUse.NUMBERS));
        }
        return new MatrixStatsAggregator(site.memory(), sources, mode);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        return Partial.all(CoMoments.class, partials).stream()
                .reduce(CoMoments::plus)
                .orElseThrow();
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        CoMoments all = (CoMoments) partial;
        return new DocumentResult("matrix_stats", out -> {
            out.field("doc_count", all.count());
            if (all.count() > 0) {
                out.beginArray("fields");
                IntStream.range(0, fields.size()).forEach(field -> writeField(out, all, field));
                out.endArray();
            }
        });
    }

    private void writeField(JsonWriter out, CoMoments all, int field) {
        out.beginObject()
                .field("name", fields.get(field))
                .field("count", all.count())
                .field("mean", all.means()[field])
                .field("variance", all.covariance(field, field))
                .field("skewness", all.skewness(field))
                .field("kurtosis", all.kurtosis(field));
        writeRow(out, "covariance", other -> all.covariance(field, other));
        writeRow(out, "correlation", other -> all.correlation(field, other));
        out.endObject();
    }

    private void writeRow(JsonWriter out, String name, IntToDoubleFunction cell) {
        out.beginObject(name);
        for (int other = 0; other < fields.size(); other++) {
            out.field(fields.get(other), cell.applyAsDouble(other));
        }
        out.endObject();
    }

    private static final class MatrixStatsAggregator implements Aggregator {
        private final MemoryAccount memory;
        private final List<ValuesSource> sources;
        private final Mode mode;
        private final ValueBatch values;
        private final Map<Integer, CoMoments> byOwner = new HashMap<>();

        MatrixStatsAggregator(MemoryAccount memory, List<ValuesSource> sources, Mode mode) {
            this.memory = memory;
            this.sources = sources;
            this.mode = mode;
            this.values = new ValueBatch(memory);
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
            List<LeafValues> readers = new ArrayList<>();
            for (ValuesSource source : sources) {
                readers.add(source.forLeaf(leaf));
            }
            return batch -> collect(batch, readers);
        }

        private void collect(DocBatch batch, List<LeafValues> readers) throws IOException {
            double[][] observations = new double[batch.size][sources.size()];
            int[] found = new int[batch.size];
            for (int field = 0; field < sources.size(); field++) {
                readers.get(field).read(batch, values);
                double[] numbers = values.numbers(sources.get(field).kind());
                for (int entry = 0; entry < values.size; entry = values.endOfRow(entry)) {
                    observations[values.row(entry)][field] = mode.pick(numbers, entry, values.endOfRow(entry));
                    found[values.row(entry)]++;
                }
            }
            for (int row = 0; row < batch.size; row++) {
                if (found[row] == sources.size()
                        && byOwner.merge(batch.buckets[row], CoMoments.of(1, observations[row]), CoMoments::plus)
                                        .count()
                                == 1) {
                    memory.reserve(160 + (long) Double.BYTES * sources.size() * (sources.size() + 3));
                }
            }
        }

        @Override
        public Partial build(int owner) {
            return byOwner.getOrDefault(owner, CoMoments.of(0, new double[0]));
        }
    }
}
