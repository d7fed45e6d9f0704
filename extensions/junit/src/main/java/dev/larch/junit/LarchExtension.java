package dev.larch.junit;

import dev.larch.server.embed.Larch;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Gives a test class a temporary node, as a parameter of type {@link Larch}. The class's tests share the node, and it
 * is closed after the last of them.
 *
 * {@snippet :
 * @ExtendWith(LarchExtension.class)
 * class CatalogTest {
 *     @Test
 *     void findsProducts(Larch larch) {
 *         Catalog catalog = new Catalog(larch.uri());
 *     }
 * }
 * }
 */
public final class LarchExtension implements ParameterResolver {
    private final UnaryOperator<Larch.Builder> configure;

    public LarchExtension() {
        this(UnaryOperator.identity());
    }

    /** For a static {@code @RegisterExtension} field, where the node needs settings. */
    public LarchExtension(UnaryOperator<Larch.Builder> configure) {
        this.configure = configure;
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Larch.class;
    }

    @Override
    public Larch resolveParameter(ParameterContext parameter, ExtensionContext context) {
        ExtensionContext owner = context;
        while (owner.getTestMethod().isPresent()) {
            owner = owner.getParent().orElseThrow();
        }
        // JUnit closes what is in a store when its owner ends.
        return owner.getStore(ExtensionContext.Namespace.create(this))
                .getOrComputeIfAbsent(
                        Larch.class,
                        _ -> configure.apply(Larch.builder().temporary()).start(),
                        Larch.class);
    }
}
