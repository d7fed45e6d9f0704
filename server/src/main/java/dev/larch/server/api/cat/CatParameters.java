package dev.larch.server.api.cat;

import dev.larch.cluster.state.HealthStatus;
import dev.larch.common.unit.ByteSizes;
import dev.larch.common.unit.Durations;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Request;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parameters of the tables. They are apart from the tables, whose classes load only when one is asked for. */
final class CatParameters {
    static final Parameter<Boolean> HEADINGS = Parameter.flag("v", false);
    static final Parameter<List<String>> COLUMNS = Parameter.list("h");
    static final Parameter<List<String>> SORT = Parameter.list("s");
    static final Parameter<Boolean> HELP = Parameter.flag("help", false);

    /** The bytes in the unit of sizes; zero for sizes in words. */
    static final Parameter<Long> BYTE_UNIT = Parameter.of("bytes", unit -> ByteSizes.parse("1" + unit, "bytes"), 0L);

    /** The unit of durations; zero for durations in words. */
    static final Parameter<Duration> TIME_UNIT =
            Parameter.of("time", unit -> Durations.parse("1" + unit, "time"), Duration.ZERO);

    static final Declaration OF_EVERY_TABLE = Declaration.all(HEADINGS, COLUMNS, SORT, HELP, BYTE_UNIT, TIME_UNIT);

    static final Parameter<Boolean> TIMESTAMP = Parameter.flag("ts", true);
    static final Parameter<Boolean> FULL_ID = Parameter.flag("full_id", false);
    static final Parameter<List<String>> NODE_ID = Parameter.list("node_id");
    static final Parameter<List<String>> FIELDS = Parameter.list("fields", List.of("*"));
    static final Parameter<List<String>> POOLS = Parameter.list("thread_pool_patterns", List.of("*"));

    static final Parameter<@Nullable HealthStatus> HEALTH = Parameter.choice("health", HealthStatus.class);
    static final Parameter<Boolean> PRIMARIES = Parameter.flag("pri", false);
    static final Parameter<Boolean> UNLOADED = Parameter.flag("include_unloaded_segments", false);
    static final Parameter<Boolean> ACTIVE_ONLY = Parameter.flag("active_only", false);
    static final ParameterGroup<IndexOptions> INDEX_EXPANSION =
            IndexParameters.expansion(IndexOptions.STRICT_EXPAND_OPEN_CLOSED);
    static final ParameterGroup<IndexOptions> ALIAS_EXPANSION = IndexParameters.expansion(IndexOptions.STRICT_ALL);

    static final Parameter<@Nullable String> REPOSITORY = Parameter.text("repository");
    static final Parameter<Boolean> IGNORE_UNAVAILABLE = Parameter.flag("ignore_unavailable", false);

    static final Parameter<List<String>> NODES = Parameter.list("nodes");
    static final Parameter<List<String>> ACTIONS = Parameter.list("actions");
    static final Parameter<Boolean> DETAILED = Parameter.flag("detailed", false);
    static final Parameter<String> PARENT_TASK_ID = Parameter.text("parent_task_id", "");
    static final Parameter<String> PARENT_TASK = Parameter.text("parent_task", "");

    private CatParameters() {}

    /** The indices that the filter of a table names. */
    static IndexSelection indices(Request request, IndexOptions options) {
        return new IndexSelection(request.get(PathParameters.INDICES), options);
    }

    /** Whether the request may need other columns than those that are shown by default. */
    static boolean namesColumns(Request request) {
        return request.has(COLUMNS) || request.has(SORT);
    }
}
