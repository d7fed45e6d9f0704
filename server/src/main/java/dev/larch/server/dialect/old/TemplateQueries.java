package dev.larch.server.dialect.old;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The {@code template} query: a Mustache template that gives a query. Rendering needs a node, which the caller lends. */
public final class TemplateQueries {
    private static final ScopedValue<UnaryOperator<JsonObject>> RENDERER = ScopedValue.newInstance();

    private TemplateQueries() {}

    /** {@code renderer} takes the body of {@code _render/template} and returns the output. */
    public static <T> T during(UnaryOperator<JsonObject> renderer, Supplier<T> work) {
        return ScopedValue.where(RENDERER, renderer).call(work::get);
    }

    static JsonObject render(JsonEdit template) {
        JsonObject request = template.rename("query", "source")
                .rename("inline", "source")
                .drop("lang")
                .done();
        UnaryOperator<JsonObject> renderer = RENDERER.get();
        // A stored template could name itself.
        return during(
                _ -> {
                    throw LarchException.parsing("a [template] query cannot give another");
                },
                () -> OldQueries.query(renderer.apply(request)));
    }
}
