package dev.larch.node.jobs.spec;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.Durations;
import dev.larch.index.source.SourceFilter;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.script.ScriptSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a job's options and body. */
final class JobParser {
    private static final int DEFAULT_BATCH_SIZE = 1000;
    private static final int MAX_BATCH_SIZE = 10_000;
    private static final int MAX_SLICES = 1024;

    private final JobRequest request;
    private final boolean reindex;
    private final JsonFields options;
    private final JsonFields body;

    JobParser(JobRequest request) {
        this.request = request;
        this.reindex = request.kind() == JobKind.REINDEX;
        this.options = request.options().fields("options");
        this.body = request.body().fields(request.kind().label());
    }

    JobSpec parse() {
        JsonFields search = reindex ? body.objectOrEmpty("source").fields("source") : body;
        JobSource source = source(search);
        JobDestination destination = reindex ? JobDestination.parse(body.objectOrEmpty("dest")) : null;
        Json script = request.kind() == JobKind.DELETE_BY_QUERY ? null : body.get("script");
        JobSpec spec = new JobSpec(
                request.kind(),
                source,
                destination,
                script == null ? null : ScriptSource.parse(script),
                (reindex ? body.objectOrEmpty("dest").fields("dest") : options).string("pipeline"),
                abortOnConflict(),
                maxDocs(),
                slices(),
                flag("refresh"),
                Durations.parse(options.string("timeout", "1m"), "timeout"),
                ActiveShardCount.parse(options.string("wait_for_active_shards")),
                request.conventions());
        search.finish(key -> LarchException.parsing(
                "Unknown key for a " + Json.of(search.raw(key)).tokenName() + " in [" + key + "]."));
        body.finish();
        validate(spec, search);
        return spec;
    }

    private JobSource source(JsonFields search) {
        Json filter = search.get("_source");
        JsonObject remote = reindex ? search.object("remote") : null;
        List<String> indices = reindex ? commaLists(search.strings("index")) : commaLists(options.strings("index"));
        return new JobSource(
                new IndexSelection(indices, IndexOptions.STRICT_OPEN.with(options::string)),
                commaLists((reindex ? search : options).strings("type")),
                commaLists(options.strings("routing")),
                options.string("preference"),
                query(search),
                filter == null ? SourceFilter.ALL : SourceFilter.parse(filter),
                sort(search),
                search.object("slice"),
                options.integer("terminate_after", search.integer("terminate_after", 0)),
                reindex ? search.integer("size", DEFAULT_BATCH_SIZE) : batchSizeOption(),
                Durations.parse(options.string("scroll", "5m"), "scroll"),
                remote == null ? null : RemoteServer.parse(remote, request.secrets()));
    }

    private int batchSizeOption() {
        return options.integer("scroll_size", DEFAULT_BATCH_SIZE);
    }

    private JsonObject query(JsonFields search) {
        JsonObject query = search.object("query");
        return query == null ? JsonObject.of("match_all", JsonObject.EMPTY) : query;
    }

    private @Nullable Json sort(JsonFields search) {
        List<Json> keys = new ArrayList<>(search.list("sort"));
        for (String key : commaLists(options.strings("sort"))) {
            int colon = key.lastIndexOf(':');
            keys.add(colon < 0 ? Json.of(key) : JsonObject.of(key.substring(0, colon), key.substring(colon + 1)));
        }
        if (reindex && !keys.isEmpty()) {
            RequestScope.warn("The sort option in reindex is deprecated: select the documents with a query.");
        }
        return keys.isEmpty() || keys.equals(List.of(Json.of("_doc"))) ? null : Json.of(keys);
    }

    private boolean abortOnConflict() {
        String conflicts = options.string("conflicts", body.string("conflicts", "abort"));
        return switch (conflicts) {
            case "abort" -> true;
            case "proceed" -> false;
            default ->
                throw LarchException.illegalArgument(
                        "conflicts may only be \"proceed\" or \"abort\" but was [" + conflicts + "]");
        };
    }

    private long maxDocs() {
        if (body.has("size") || options.has("size")) {
            RequestScope.warn("Deprecated field [size] used, expected [max_docs] instead");
        }
        Long limit = null;
        for (JsonFields place : List.of(body, options)) {
            for (String key : List.of("size", "max_docs")) {
                Long given = place.longValue(key);
                if (given != null && given < 0) {
                    throw LarchException.illegalArgument(
                            "[max_docs] parameter cannot be negative, found [" + given + "]");
                }
                if (given != null && limit != null && !given.equals(limit)) {
                    throw LarchException.illegalArgument(
                            "[max_docs] set to two different values [" + limit + "] and [" + given + "]");
                }
                limit = given == null ? limit : given;
            }
        }
        return limit == null ? Long.MAX_VALUE : limit;
    }

    private int slices() {
        String text = options.string("slices", "1");
        if (text.equals("auto")) {
            return JobSpec.AUTOMATIC;
        }
        if (!text.matches("[1-9]\\d{0,8}")) {
            throw LarchException.illegalArgument(
                    "[slices] must be a positive integer or the string \"auto\", but was [" + text + "]");
        }
        return Integer.parseInt(text);
    }

    private boolean flag(String name) {
        String text = options.string(name, "false");
        return text.isEmpty() || Scalars.parseBoolean(text);
    }

    private void validate(JobSpec spec, JsonFields search) {
        JobSource source = spec.source();
        JobDestination destination = spec.destination();
        Map<String, Boolean> problems = new LinkedHashMap<>();
        problems.put(
                "use _all if you really want to copy from all existing indexes",
                reindex && source.indices().expressions().isEmpty());
        problems.put(
                "index must be specified",
                destination != null && destination.index().isEmpty());
        problems.put("query is missing", spec.kind() == JobKind.DELETE_BY_QUERY && !search.has("query"));
        problems.put(
                "_source:false is not supported in this context",
                spec.kind() != JobKind.DELETE_BY_QUERY && !source.filter().enabled());
        problems.put(
                "maxDocs should be greater than 0 if the request is limited to some number of documents",
                spec.maxDocs() == 0);
        problems.put("[max_docs] should be >= [slices]", spec.maxDocs() < spec.slices());
        problems.put("[slices] must be at most " + MAX_SLICES, spec.slices() > MAX_SLICES);
        problems.put(
                "the batch size must be from 1 to " + MAX_BATCH_SIZE,
                source.batchSize() < 1 || source.batchSize() > MAX_BATCH_SIZE);
        problems.put("terminate_after must not be negative", source.terminateAfter() < 0);
        problems.put(
                "can't set a specific single slice for this request and multiple slices",
                source.slice() != null && spec.slices() != 1);
        problems.put(
                "reindex from remote sources doesn't support slices > 1", source.remote() != null && spec.slices() > 1);
        problems.values().removeIf(found -> !found);
        if (!problems.isEmpty()) {
            throw LarchException.validation(problems.keySet().toArray(String[]::new));
        }
    }

    private static List<String> commaLists(List<String> texts) {
        return texts.stream()
                .flatMap(text -> Scalars.splitCommas(text).stream())
                .toList();
    }
}
