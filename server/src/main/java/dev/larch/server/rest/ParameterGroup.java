package dev.larch.server.rest;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Parameters that are declared together and read as one value, such as the two timeouts of a change. */
public final class ParameterGroup<T extends @Nullable Object> implements Declaration {
    private final Function<ParameterValues, T> reader;
    private final List<Declaration> members;

    /** The reader may also read placeholders of the path, which are not members. */
    public ParameterGroup(Function<ParameterValues, T> reader, Declaration... members) {
        this.reader = reader;
        this.members = List.of(members);
    }

    /** The group for an endpoint that does not take these of its own members. They are read as absent. */
    public ParameterGroup<T> without(Parameter<?>... parameters) {
        List<Parameter<?>> absent = List.of(parameters);
        if (!members.containsAll(absent)) {
            throw new IllegalArgumentException("not all of " + absent + " are members of the group");
        }
        List<Declaration> rest = new ArrayList<>(members);
        rest.removeAll(absent);
        return new ParameterGroup<T>(
                values -> reader.apply(parameter -> absent.contains(parameter) ? null : values.text(parameter)),
                rest.toArray(new Declaration[0]));
    }

    /** The group for an endpoint that takes only these of its own members. The others are read as absent. */
    public ParameterGroup<T> only(Parameter<?>... parameters) {
        List<Parameter<?>> kept = List.of(parameters);
        List<Parameter<?>> absent = new ArrayList<>();
        for (Declaration member : members) {
            if (member instanceof Parameter<?> parameter && !kept.contains(parameter)) {
                absent.add(parameter);
            }
        }
        return without(absent.toArray(new Parameter<?>[0]));
    }

    public boolean includes(Parameter<?> parameter) {
        return members.contains(parameter);
    }

    /** The names of all its parameters, inert ones too. */
    public List<String> names() {
        List<String> names = new ArrayList<>();
        for (Declaration member : members) {
            switch (member) {
                case Parameter<?> parameter -> names.add(parameter.name());
                case InertParameter inert -> names.add(inert.name());
                case ParameterGroup<?> group -> names.addAll(group.names());
            }
        }
        return names;
    }

    List<Declaration> members() {
        return members;
    }

    T read(ParameterValues values) {
        return reader.apply(values);
    }
}
