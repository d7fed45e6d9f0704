package dev.larch.script.mustache;

import com.github.mustachejava.Binding;
import com.github.mustachejava.Code;
import com.github.mustachejava.DefaultMustacheFactory;
import com.github.mustachejava.DefaultMustacheVisitor;
import com.github.mustachejava.Mustache;
import com.github.mustachejava.MustacheException;
import com.github.mustachejava.MustacheVisitor;
import com.github.mustachejava.TemplateContext;
import com.github.mustachejava.codes.IterableCode;
import com.github.mustachejava.codes.WriteCode;
import dev.larch.common.json.Json;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sets the Mustache library up: no partials, and the sections {@code toJson}, {@code join} and {@code url}. */
final class TemplateFactory extends DefaultMustacheFactory {
    private static final String JOIN_WITH = "join delimiter='";

    private final Escaping escaping;

    TemplateFactory(Escaping escaping) {
        super(name -> {
            throw new MustacheException("Cannot expand '" + name + "' because partial templates are not supported");
        });
        this.escaping = escaping;
        setObjectHandler(new TemplateValues());
    }

    @Override
    public void encode(String value, Writer writer) {
        write(writer, escaping.apply(value));
    }

    @Override
    public MustacheVisitor createMustacheVisitor() {
        return new DefaultMustacheVisitor(this) {
            @Override
            public void iterable(TemplateContext context, String name, Mustache body) {
                Function<List<Object>, String> function = function(name, body);
                if (function == null) {
                    super.iterable(context, name, body);
                    return;
                }
                list.add(new IterableCode(context, df, body, name) {
                    @Override
                    public Writer execute(Writer writer, List<Object> scopes) {
                        TemplateFactory.write(writer, function.apply(scopes));
                        return appendText(writer);
                    }
                });
            }
        };
    }

    private @Nullable Function<List<Object>, String> function(String name, Mustache body) {
        if (name.equalsIgnoreCase("url")) {
            return scopes -> Escaping.URL.apply(
                    body.execute(RenderLimit.in(scopes).newWriter(), scopes).toString());
        }
        if (name.equalsIgnoreCase("toJson")) {
            Binding variable = onlyVariable(name, body);
            return scopes -> toJson(variable.get(scopes));
        }
        boolean hasDelimiter = name.startsWith(JOIN_WITH) && name.length() > JOIN_WITH.length() && name.endsWith("'");
        if (!hasDelimiter && !name.equalsIgnoreCase("join")) {
            return null;
        }
        String delimiter = hasDelimiter ? name.substring(JOIN_WITH.length(), name.length() - 1) : ",";
        Binding variable = onlyVariable(name, body);
        return scopes -> join(variable.get(scopes), delimiter, RenderLimit.in(scopes));
    }

    private String toJson(@Nullable Object value) {
        if (value instanceof Map<?, ?> || value instanceof Collection<?>) {
            return Json.of(value).toString();
        }
        return value == null ? "" : escaping.apply(value.toString());
    }

    private String join(@Nullable Object value, String delimiter, RenderLimit limit) {
        if (!(value instanceof Collection<?> items)) {
            return value == null ? "" : escaping.apply(value.toString());
        }
        limit.spend((long) items.size() * delimiter.length());
        return items.stream().map(item -> escaping.apply(String.valueOf(item))).collect(Collectors.joining(delimiter));
    }

    private static Binding onlyVariable(String function, Mustache body) {
        Code[] codes = body.getCodes();
        if (codes == null || codes.length != 1 || !(codes[0] instanceof WriteCode)) {
            throw new MustacheException(
                    "Mustache function [" + function + "] must contain one and only one identifier");
        }
        return TemplateValues.binding(codes[0].execute(new StringWriter(), List.<Object>of())
                .toString()
                .strip());
    }

    private static void write(Writer writer, String text) {
        try {
            writer.write(text);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
