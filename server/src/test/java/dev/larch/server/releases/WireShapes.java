package dev.larch.server.releases;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Describes, a line each, the records and enums that can be reached from some types. The codec sends a class's name, a
 * record's components by position and an enum's constant by ordinal, so any change of a line changes the protocol.
 */
final class WireShapes {
    private final JavaClasses classes;
    private final Set<Type> seen = new HashSet<>();
    private final Set<String> lines = new TreeSet<>();

    private WireShapes(JavaClasses classes) {
        this.classes = classes;
    }

    static List<String> reachableFrom(List<String> roots, JavaClasses classes) {
        WireShapes shapes = new WireShapes(classes);
        roots.forEach(root -> shapes.visit(classes.get(root).reflect()));
        return List.copyOf(shapes.lines);
    }

    private void visit(Type type) {
        if (!seen.add(type)) {
            return;
        }
        switch (type) {
            case Class<?> plain -> visitClass(plain);
            case ParameterizedType generic -> {
                visit(generic.getRawType());
                Stream.of(generic.getActualTypeArguments()).forEach(this::visit);
            }
            case WildcardType wildcard -> Stream.of(wildcard.getUpperBounds()).forEach(this::visit);
            case TypeVariable<?> variable -> Stream.of(variable.getBounds()).forEach(this::visit);
            case GenericArrayType array -> visit(array.getGenericComponentType());
            default -> throw new IllegalArgumentException("an unknown kind of type: " + type);
        }
    }

    private void visitClass(Class<?> type) {
        if (type.isArray()) {
            visit(type.getComponentType());
        } else if (type.isEnum()) {
            // Asking for the constants would initialise the enum, perhaps before a supertype that copies one of them.
            add(
                    type,
                    Stream.of(type.getDeclaredFields())
                            .filter(Field::isEnumConstant)
                            .map(Field::getName));
        } else if (type.isRecord()) {
            List<RecordComponent> components = List.of(type.getRecordComponents());
            add(type, components.stream().map(part -> part.getGenericType().getTypeName() + " " + part.getName()));
            components.forEach(part -> visit(part.getGenericType()));
            visitResults(type);
        } else if (classes.contain(type)) {
            classes.get(type).getAllSubclasses().stream()
                    .map(JavaClass::reflect)
                    .forEach(this::visit);
        }
    }

    /** A call names its result as the argument of an interface. */
    private void visitResults(Class<?> type) {
        for (Type implemented : type.getGenericInterfaces()) {
            if (implemented instanceof ParameterizedType generic) {
                Stream.of(generic.getActualTypeArguments()).forEach(this::visit);
                lines.add(shorten(type.getName() + " is " + generic.getTypeName()));
            }
        }
        Stream.of(type.getInterfaces()).forEach(this::visitResults);
    }

    private void add(Class<?> type, Stream<String> parts) {
        lines.add(shorten(type.getName() + parts.collect(Collectors.joining(", ", "(", ")"))));
    }

    private static String shorten(String line) {
        return line.replaceAll("\\b(dev\\.larch|java\\.lang|java\\.util)\\.", "");
    }
}
