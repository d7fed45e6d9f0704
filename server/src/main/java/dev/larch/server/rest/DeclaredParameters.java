package dev.larch.server.rest;

import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** The parameters of one endpoint: which a request may have, and which its handler may read. */
final class DeclaredParameters {
    /** Every endpoint takes these. They shape the reply, so few handlers read them. */
    static final Set<String> COMMON = Set.of("pretty", "human", "filter_path", "error_trace", "format");

    private final Set<String> accepted = new HashSet<>();
    private final Set<String> readable = new HashSet<>();
    private final Map<String, InertParameter> inert = new LinkedHashMap<>();

    void add(Declaration declaration) {
        if (declaration instanceof ParameterGroup<?> group) {
            for (Declaration member : group.members()) {
                add(member);
            }
        } else if (declaration instanceof InertParameter parameter) {
            if (readable.contains(parameter.name())) {
                throw contradiction(parameter.name());
            }
            accepted.add(parameter.name());
            inert.put(parameter.name(), parameter);
        } else if (declaration instanceof Parameter<?> parameter) {
            addQueryParameter(parameter.name());
        }
    }

    void addQueryParameter(String name) {
        addPlaceholder(name);
        accepted.add(name);
    }

    void addPlaceholder(String name) {
        if (inert.containsKey(name)) {
            throw contradiction(name);
        }
        readable.add(name);
    }

    private static IllegalStateException contradiction(String name) {
        return new IllegalStateException("the parameter [" + name + "] is declared both inert and with an effect");
    }

    /** Those of the query string, inert ones too, but not the common ones. */
    Set<String> accepted() {
        return Collections.unmodifiableSet(accepted);
    }

    Collection<InertParameter> inert() {
        return Collections.unmodifiableCollection(inert.values());
    }

    boolean isReadable(String name) {
        return readable.contains(name) || COMMON.contains(name);
    }
}
