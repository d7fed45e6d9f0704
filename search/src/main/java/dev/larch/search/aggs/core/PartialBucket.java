package dev.larch.search.aggs.core;

import java.util.List;

/**
 * One shard's share of a bucket.
 *
 * @param key a Long, Double, BytesRef or String, or a list of those
 * @param partials one for each sub-aggregation
 */
public record PartialBucket(Object key, long docCount, List<Partial> partials) implements Partial {}
