package dev.larch.node.monitoring.indices;

import dev.larch.cluster.call.Call;
import java.util.List;

/** Which caches of a shard to empty; {@code fields} narrows the fielddata. */
public record CacheClearing(boolean query, boolean request, boolean fielddata, List<String> fields)
        implements Call<Boolean> {
    @Override
    public String action() {
        return "indices:admin/cache/clear[n]";
    }
}
