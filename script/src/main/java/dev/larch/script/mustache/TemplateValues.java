package dev.larch.script.mustache;

import com.github.mustachejava.Binding;
import com.github.mustachejava.Code;
import com.github.mustachejava.Iteration;
import com.github.mustachejava.TemplateContext;
import com.github.mustachejava.reflect.AbstractObjectHandler;
import com.github.mustachejava.util.Wrapper;
import java.io.Writer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Looks names up in maps and lists only. The library's own handler would reach any getter by reflection. */
final class TemplateValues extends AbstractObjectHandler {
    private static final int COST_OF_A_TURN = 8;

    @Override
    public Wrapper find(String name, List<Object> scopes) {
        return binding(name)::get;
    }

    @Override
    public Binding createBinding(String name, TemplateContext context, Code code) {
        return binding(String.valueOf(name));
    }

    @Override
    public Writer iterate(Iteration iteration, Writer writer, Object value, List<Object> scopes) {
        RenderLimit.in(scopes).spend(COST_OF_A_TURN * (value instanceof Collection<?> items ? items.size() + 1L : 1));
        return super.iterate(iteration, writer, value, scopes);
    }

    static Binding binding(String name) {
        List<String> steps = List.of(name.split("\\.", -1));
        return scopes -> {
            for (Object scope : scopes.reversed()) {
                if (name.equals(".")) {
                    return scope;
                }
                if (scope instanceof Map<?, ?> map && map.containsKey(name)) {
                    return map.get(name);
                }
                Object found = follow(scope, steps);
                if (found != null) {
                    return found;
                }
            }
            return null;
        };
    }

    private static @Nullable Object follow(Object scope, List<String> steps) {
        Object current = scope;
        for (String step : steps) {
            current = switch (current) {
                case Map<?, ?> map -> map.get(step);
                case List<?> list -> element(list, step);
                case null, default -> null;
            };
        }
        return current;
    }

    private static @Nullable Object element(List<?> list, String step) {
        if (step.equals("size")) {
            return list.size();
        }
        boolean isIndex = !step.isEmpty() && step.length() < 10 && step.chars().allMatch(Character::isDigit);
        return isIndex && Integer.parseInt(step) < list.size() ? list.get(Integer.parseInt(step)) : null;
    }
}
