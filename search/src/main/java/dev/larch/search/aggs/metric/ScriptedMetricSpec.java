package dev.larch.search.aggs.metric;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWriter;
import dev.larch.script.Script;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.core.MemoryAccount;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.OwnerSlots;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.MetricResult;
import dev.larch.search.aggs.result.SingleValueResult;
import dev.larch.search.script.LeafScript;
import dev.larch.search.script.SearchScript;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/** {@code scripted_metric}: four scripts that start a state, add documents to it, sum up a shard, and merge shards. */
public record ScriptedMetricSpec(
        @Nullable ScriptSource init, ScriptSource map, ScriptSource combine, ScriptSource reduce)
        implements AggregationSpec {
    private static final String STATE = "state";

    private static final int EMPTY_STATE_BYTES = 128;

    /** What the combine script returned on each shard. Only the reduce script can join them, and it runs once. */
    public record Share(List<@Nullable Object> states) implements Partial {}

    public static ScriptedMetricSpec parse(AggregationOptions options) {
        JsonObject shared = options.fields().objectOrEmpty("params");
        ScriptSource init = options.script("init_script");
        return new ScriptedMetricSpec(
                init == null ? null : withShared(init, shared),
                withShared(required(options, "map"), shared),
                withShared(required(options, "combine"), shared),
                withShared(required(options, "reduce"), shared));
    }

    private static ScriptSource required(AggregationOptions options, String stage) {
        ScriptSource script = options.script(stage + "_script");
        if (script == null) {
            throw LarchException.illegalArgument("[" + stage + "Script] must not be null: [" + options.name() + "]");
        }
        return script;
    }

    private static ScriptSource withShared(ScriptSource script, JsonObject shared) {
        for (String name : shared.keys()) {
            if (script.params().has(name)) {
                throw LarchException.illegalArgument(
                        "Parameter name \"" + name + "\" used in both aggregation and script parameters");
            }
        }
        return script.withParams(script.params().deepMerge(shared));
    }

    @Override
    public Shape shape() {
        return Shape.LARGE_METRIC;
    }

    @Override
    public Aggregator create(AggregatorSite site) {
        Script initializer = init == null ? null : compile(site, init, ScriptContext.AGGS_INIT);
        Script combiner = compile(site, combine, ScriptContext.AGGS_COMBINE);
        Supplier<Map<String, Object>> newState = () -> {
            Map<String, Object> state = new HashMap<>();
            if (initializer != null) {
                initializer.run(Map.of(STATE, state));
            }
            return state;
        };
        return new ScriptedMetricAggregator(
                site.script(map, ScriptContext.AGGS_MAP), combiner, newState, site.memory());
    }

    private static Script compile(AggregatorSite site, ScriptSource source, ScriptContext context) {
        Script script = site.context().queries().scripts().compile(source, context);
        if (!script.isDeterministic()) {
            site.context().queries().markUncacheable();
        }
        return script;
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<@Nullable Object> states = new ArrayList<>();
        Partial.all(Share.class, partials).forEach(share -> states.addAll(share.states));
        return new Share(states);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        List<@Nullable Object> states = new ArrayList<>();
        // Each state is copied, because the script may change it and the request cache may hold it.
        ((Share) partial).states.forEach(state -> states.add(plainCopy(state, 0, reduction::countBytes)));
        Object value =
                reduction.scripts().compile(reduce, ScriptContext.AGGS_REDUCE).run(Map.of("states", states));
        return new Result(Json.of(plainCopy(value, 0, reduction::countBytes)));
    }

    /**
     * A deep copy of maps, lists, numbers, strings and booleans, which keeps the types of numbers and keys. It counts as it
     * goes, since a small value can refer to the same list over and over.
     */
    private static @Nullable Object plainCopy(@Nullable Object value, int depth, LongConsumer count) {
        if (depth > JsonText.MAX_DEPTH) {
            throw LarchException.illegalArgument(
                    "the state of a scripted metric contains itself or is nested too deeply");
        }
        count.accept(ScriptStates.shallowBytesOf(value));
        return switch (value) {
            case null -> null;
            case Number _, String _, Boolean _ -> value;
            case Map<?, ?> entries -> {
                Map<@Nullable Object, @Nullable Object> copy = new LinkedHashMap<>();
                entries.forEach((key, element) ->
                        copy.put(plainCopy(key, depth + 1, count), plainCopy(element, depth + 1, count)));
                yield copy;
            }
            case Collection<?> elements -> {
                Collection<@Nullable Object> copy =
                        elements instanceof Set<?> ? new LinkedHashSet<>() : new ArrayList<>();
                elements.forEach(element -> copy.add(plainCopy(element, depth + 1, count)));
                yield copy;
            }
            default -> Json.of(value).toJava();
        };
    }

    private record Result(Json value) implements MetricResult {
        @Override
        public String typeName() {
            return "scripted_metric";
        }

        @Override
        public double metric(String key) {
            if (!key.equals(SingleValueResult.VALUE)) {
                throw MetricResult.unknownMetric(key, typeName());
            }
            return value.isNull() ? Double.NaN : value.asDouble("scripted_metric");
        }

        @Override
        public void writeMembers(JsonWriter out, boolean typedKeys) {
            out.field(SingleValueResult.VALUE, value);
        }
    }

    private static final class ScriptedMetricAggregator implements Aggregator {
        private static final int RUNS_BETWEEN_HEAP_CHECKS = 16;

        private final SearchScript mapper;
        private final Script combiner;
        private final Supplier<Map<String, Object>> newState;
        private final OwnerSlots<Map<String, Object>> states;
        private final Map<Integer, Share> built = new HashMap<>();
        private final List<Map<String, Object>> allStates = new ArrayList<>();
        private final MemoryAccount memory;
        private long runs;
        private long nextWeighing;
        private long weighedBytes;

        ScriptedMetricAggregator(
                SearchScript mapper, Script combiner, Supplier<Map<String, Object>> newState, MemoryAccount memory) {
            this.mapper = mapper;
            this.combiner = combiner;
            this.newState = newState;
            this.memory = memory;
            this.states = new OwnerSlots<>(memory, EMPTY_STATE_BYTES, () -> {
                Map<String, Object> state = newState.get();
                allStates.add(state);
                return state;
            });
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
            LeafScript run = mapper.forLeaf(leaf);
            return batch -> {
                for (int row = 0; row < batch.size; row++) {
                    run.setDocument(batch.docs[row]);
                    run.setScore(batch.score(row));
                    run.set(STATE, states.get(batch.buckets[row]));
                    run.run();
                    if (++runs >= nextWeighing) {
                        weighStates();
                    } else if (runs % RUNS_BETWEEN_HEAP_CHECKS == 0) {
                        memory.checkHeap();
                    }
                }
            };
        }

        @Override
        public void finish() {
            weighStates();
        }

        /** Walks all states, so it waits for a quarter more documents each time. */
        private void weighStates() {
            nextWeighing = runs + runs / 4 + 1;
            long bytes = ScriptStates.bytesOf(allStates);
            if (bytes > weighedBytes) {
                memory.reserve(bytes - weighedBytes);
                weighedBytes = bytes;
            }
        }

        /** The combine script may change the state, so it runs once even if an order asks for the result first. */
        @Override
        public Partial build(int owner) {
            return built.computeIfAbsent(owner, _ -> {
                Map<String, Object> state = Objects.requireNonNullElseGet(states.find(owner), newState);
                return new Share(
                        Collections.singletonList(plainCopy(combiner.run(Map.of(STATE, state)), 0, memory::keep)));
            });
        }
    }
}
