package dev.larch.index.geo;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Reads and writes geometries as well-known text, with Elasticsearch's additions {@code BBOX} and {@code CIRCLE}. */
final class WellKnownText {
    private static final int MAX_DEPTH = 30;

    private final String text;
    private final boolean ignoreAltitude;
    private final boolean coerce;
    private int position;

    private WellKnownText(String text, boolean ignoreAltitude, boolean coerce) {
        this.text = text;
        this.ignoreAltitude = ignoreAltitude;
        this.coerce = coerce;
    }

    static GeoShape read(String text, boolean ignoreAltitude) {
        return read(text, ignoreAltitude, false);
    }

    static GeoShape read(String text, boolean ignoreAltitude, boolean coerce) {
        WellKnownText reader = new WellKnownText(text, ignoreAltitude, coerce);
        GeoShape shape = reader.shape(0);
        if (reader.peek() != 0) {
            throw reader.expected("the end of the shape");
        }
        return shape;
    }

    private GeoShape shape(int depth) {
        if (depth > MAX_DEPTH) {
            throw ErrorCode.PARSE.error("geometry collections may be nested " + MAX_DEPTH + " deep at most");
        }
        String type = word().toLowerCase(Locale.ROOT);
        if (Character.isLetter(peek())) {
            if (!word().equalsIgnoreCase("empty")) {
                throw expected("EMPTY or (");
            }
            return new GeoShape.Group(GeoJson.COLLECTION, List.of());
        }
        return switch (type) {
            case "point" -> new GeoShape.Single(bracketed(this::point));
            case "linestring" -> new GeoShape.Path(list(this::point));
            case "polygon" -> area();
            case "multipoint" -> new GeoShape.Group(GeoJson.MULTI_POINT, list(this::memberPoint));
            case "multilinestring" ->
                new GeoShape.Group(GeoJson.MULTI_LINE, list(() -> new GeoShape.Path(list(this::point))));
            case "multipolygon" -> new GeoShape.Group(GeoJson.MULTI_POLYGON, list(this::area));
            case "geometrycollection" -> new GeoShape.Group(GeoJson.COLLECTION, list(() -> shape(depth + 1)));
            case "bbox" -> envelope();
            case "circle" -> bracketed(this::disc);
            default -> throw ErrorCode.PARSE.error("Unknown geometry type: " + type);
        };
    }

    private GeoShape memberPoint() {
        return new GeoShape.Single(peek() == '(' ? bracketed(this::point) : point());
    }

    private GeoShape area() {
        return GeoShape.Area.of(list(() -> list(this::point)), null, coerce);
    }

    private GeoShape envelope() {
        List<Double> edges = list(this::number);
        if (edges.size() != 4) {
            throw expected("four edges of a BBOX");
        }
        return new GeoShape.Envelope(edges.get(0), edges.get(1), edges.get(2), edges.get(3));
    }

    private GeoShape disc() {
        double lon = number();
        double lat = number();
        return new GeoShape.Disc(new GeoPoint(lat, lon), number());
    }

    private GeoPoint point() {
        double lon = number();
        double lat = number();
        if (peek() != ',' && peek() != ')') {
            GeoPointReader.checkAltitude(number(), ignoreAltitude);
        }
        return new GeoPoint(lat, lon);
    }

    private <T> T bracketed(Supplier<T> content) {
        take('(');
        T value = content.get();
        take(')');
        return value;
    }

    private <T> List<T> list(Supplier<T> element) {
        return bracketed(() -> {
            List<T> elements = new ArrayList<>();
            elements.add(element.get());
            while (peek() == ',') {
                position++;
                elements.add(element.get());
            }
            return elements;
        });
    }

    private double number() {
        try {
            return Double.parseDouble(word());
        } catch (NumberFormatException _) {
            throw expected("a number");
        }
    }

    private String word() {
        skipSpace();
        int start = position;
        while (position < text.length() && text.charAt(position) > ' ' && "(),".indexOf(text.charAt(position)) < 0) {
            position++;
        }
        return text.substring(start, position);
    }

    private void take(char symbol) {
        if (peek() != symbol) {
            throw expected(String.valueOf(symbol));
        }
        position++;
    }

    private char peek() {
        skipSpace();
        return position < text.length() ? text.charAt(position) : 0;
    }

    private void skipSpace() {
        while (position < text.length() && text.charAt(position) <= ' ') {
            position++;
        }
    }

    private LarchException expected(String what) {
        return ErrorCode.PARSE.error("Invalid WKT format: expected " + what + " at position " + position);
    }

    static String write(GeoShape shape) {
        if (shape instanceof GeoShape.Group group && group.members().isEmpty()) {
            return group.kind().toUpperCase(Locale.ROOT) + " EMPTY";
        }
        String name = shape instanceof GeoShape.Envelope ? "BBOX" : GeoJson.typeName(shape);
        return name.toUpperCase(Locale.ROOT) + " " + body(shape);
    }

    private static String body(GeoShape shape) {
        return switch (shape) {
            case GeoShape.Single single -> ring(List.of(single.point()));
            case GeoShape.Path path -> ring(path.points());
            case GeoShape.Area area -> join(area.rings(), WellKnownText::ring, ", ");
            case GeoShape.Disc disc -> "(" + pair(disc.center()) + " " + disc.meters() + ")";
            case GeoShape.Envelope box ->
                join(List.of(box.west(), box.east(), box.north(), box.south()), String::valueOf, ", ");
            case GeoShape.Group(String kind, List<GeoShape> members) ->
                switch (kind) {
                    case GeoJson.COLLECTION -> join(members, WellKnownText::write, ",");
                    case GeoJson.MULTI_POINT -> join(members, member -> pair(((GeoShape.Single) member).point()), ", ");
                    default -> join(members, WellKnownText::body, ",");
                };
        };
    }

    private static String ring(List<GeoPoint> points) {
        return join(points, WellKnownText::pair, ", ");
    }

    private static String pair(GeoPoint point) {
        return point.lon() + " " + point.lat();
    }

    private static <T> String join(List<T> parts, Function<T, String> printer, String separator) {
        return parts.stream().map(printer).collect(Collectors.joining(separator, "(", ")"));
    }
}
