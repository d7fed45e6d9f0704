package dev.larch.node.documents.write;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An item for each write of a request, in order.
 *
 * @param ingestMillis the time spent in pipelines; null if there were none
 */
public record BulkOutcome(List<BulkItem> items, @Nullable Long ingestMillis) {}
