package dev.larch.server.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.AccessTarget.CodeUnitAccessTarget;
import com.tngtech.archunit.core.domain.JavaAccess;
import dev.larch.node.Node;
import dev.larch.server.api.AllRoutes;
import dev.larch.server.rest.Dispatcher;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Routes;
import dev.larch.server.security.AccessControl;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Built-in endpoints use operations and parameters as objects. The methods that take their names are for plugins. */
class ParameterRulesTest {
    /** The methods of a request that take a string which is not the name of a parameter. */
    private static final Set<String> NOT_BY_PARAMETER_NAME = Set.of("header");

    @Test
    void builtInCodeNamesNoParameterOrActionByAString() {
        noClasses()
                .that()
                .resideInAPackage("dev.larch.server..")
                .and()
                .doNotBelongToAnyOf(Request.class, Endpoint.class)
                .should()
                .accessTargetWhere(DescribedPredicate.describe("is for plugins", ParameterRulesTest::isForPlugins))
                .check(MainClasses.ALL);
    }

    @Test
    void handlersDoNotLookIntoTheQueryString() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.larch.server.api..", "dev.larch.server.console..")
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "is the query string", access -> is(access, RawRequest.class, "query")))
                .check(MainClasses.ALL);
    }

    /** The classes that may get at the name of an action only show it: as a task, in a metric or in a refusal. */
    @Test
    void nothingIsDecidedByTheNameOfAnAction() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(
                        Operation.class,
                        Endpoint.class,
                        Routes.class,
                        Dispatcher.class,
                        InnerRequests.class,
                        AccessControl.class)
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "is the name of an action",
                        access -> is(access, Endpoint.class, "action") || is(access, Operation.class, "action")))
                .check(MainClasses.ALL);
    }

    @Test
    void routesTakeFeaturesAndNotTheNode() {
        noClasses()
                .that()
                .resideInAPackage("dev.larch.server.api..")
                .and()
                .doNotBelongToAnyOf(AllRoutes.class)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Node.class)
                .check(MainClasses.ALL);
    }

    private static boolean isForPlugins(JavaAccess<?> access) {
        if (is(access, Endpoint.class, "params")) {
            return true;
        }
        boolean byName = access.getTarget() instanceof CodeUnitAccessTarget method
                && !method.getRawParameterTypes().isEmpty()
                && method.getRawParameterTypes().getFirst().isEquivalentTo(String.class);
        boolean ofRequest = access.getTargetOwner().isEquivalentTo(Request.class)
                && !NOT_BY_PARAMETER_NAME.contains(access.getName());
        return byName && (ofRequest || is(access, Routes.class, "endpoint"));
    }

    private static boolean is(JavaAccess<?> access, Class<?> owner, String name) {
        return access.getTargetOwner().isEquivalentTo(owner) && access.getName().equals(name);
    }
}
