package dev.larch.index.geo;

import java.util.List;

/**
 * What it takes to check a shape and cut it into triangles. Lucene's tessellator cannot be counted as it runs, so this
 * goes by the number of points and holes.
 */
public record ShapeCost(long steps, long bytes) {
    private static final int BYTES_PER_POINT = 320;

    /** Cutting off a corner looks only at the points near it, which are seldom more than this share of all. */
    private static final int POINTS_PER_NEIGHBOUR = 256;

    public static ShapeCost of(GeoShape shape) {
        return switch (shape) {
            case GeoShape.Path path ->
                new ShapeCost(path.points().size(), (long) path.points().size() * BYTES_PER_POINT);
            case GeoShape.Area area -> {
                long points = area.rings().stream().mapToLong(List::size).sum();
                yield new ShapeCost(
                        points * (area.rings().size() + points / POINTS_PER_NEIGHBOUR), points * BYTES_PER_POINT);
            }
            case GeoShape.Group group ->
                group.members().stream().map(ShapeCost::of).reduce(new ShapeCost(0, 0), ShapeCost::plus);
            case GeoShape.Single _, GeoShape.Envelope _, GeoShape.Disc _ -> new ShapeCost(1, BYTES_PER_POINT);
        };
    }

    private ShapeCost plus(ShapeCost other) {
        return new ShapeCost(steps + other.steps, bytes + other.bytes);
    }
}
