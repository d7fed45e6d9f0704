package dev.larch.server.api.indices;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.server.rest.Request;
import java.util.List;

/** The parameters that many endpoints share. */
public final class IndexParams {
    /** {@code ignore_throttled} changes nothing, as no index is throttled. */
    public static final List<String> NAMES =
            List.of("ignore_unavailable", "allow_no_indices", "expand_wildcards", "ignore_throttled");

    public static final List<String> TIMEOUTS = List.of("timeout", "master_timeout");

    /** Of endpoints that read the cluster state. Each node answers from its own, which has every acknowledged change. */
    public static final List<String> STATE_READ = List.of("local", "master_timeout");

    public static final String ACTIVE_SHARDS = "wait_for_active_shards";
    public static final String TYPE_NAME = "include_type_name";
    public static final String FLAT_SETTINGS = "flat_settings";

    private IndexParams() {}

    /** Reads {@code index} and the wildcard options. */
    public static IndexSelection selection(Request request, IndexOptions defaults) {
        return new IndexSelection(request.list("index"), defaults.with(request::param));
    }

    public static ChangeTimeouts timeouts(Request request) {
        return new ChangeTimeouts(
                request.duration("master_timeout", ChangeTimeouts.DEFAULT.master()),
                request.duration("timeout", ChangeTimeouts.DEFAULT.acknowledge()));
    }

    public static ActiveShardCount activeShards(Request request) {
        return ActiveShardCount.parse(request.param(ACTIVE_SHARDS));
    }

    public static boolean flatSettings(Request request) {
        return request.bool(FLAT_SETTINGS, false);
    }

    /** Whether mappings are keyed by type name; using the parameter at all is deprecated. */
    static boolean typed(Request request, String deprecation) {
        if (request.has(TYPE_NAME)) {
            RequestScope.warn("[types removal] " + deprecation);
        }
        return request.bool(TYPE_NAME, false);
    }
}
