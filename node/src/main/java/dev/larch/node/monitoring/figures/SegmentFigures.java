package dev.larch.node.monitoring.figures;

import java.util.Map;

/**
 * Segments, and the heap of the documents that are not in one yet.
 *
 * @param fileBytes by file extension; empty unless asked for
 */
public record SegmentFigures(long count, long writerBytes, long versionMapBytes, Map<String, Long> fileBytes) {
    public static final SegmentFigures ZERO = new SegmentFigures(0, 0, 0, Map.of());

    public SegmentFigures plus(SegmentFigures other) {
        return new SegmentFigures(
                count + other.count,
                writerBytes + other.writerBytes,
                versionMapBytes + other.versionMapBytes,
                Sums.byKey(fileBytes, other.fileBytes, Long::sum));
    }
}
