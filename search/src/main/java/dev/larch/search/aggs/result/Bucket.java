package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonWriter;
import java.util.function.Consumer;

/**
 * One of several buckets in a final result.
 *
 * @param key what {@code _key} sorts by, in the order of {@link BucketKeys}
 * @param keyText its name in a keyed reply and in a path
 * @param head writes the members that come before the results inside it, the count among them
 */
public record Bucket(Object key, String keyText, long docCount, Consumer<JsonWriter> head, NamedResults results) {}
