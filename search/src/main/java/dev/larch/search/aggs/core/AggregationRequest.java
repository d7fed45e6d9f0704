package dev.larch.search.aggs.core;

import dev.larch.common.json.JsonObject;
import org.jspecify.annotations.Nullable;

/** One named aggregation of a request, with those inside it. */
public record AggregationRequest(
        String name, String type, @Nullable JsonObject meta, AggregationSpec spec, AggregationLevel inner) {}
