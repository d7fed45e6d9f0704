package dev.larch.server.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Section;
import dev.larch.node.NodeSections;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What features keep in the cluster state has a type, and one declaration says where it may go. */
class SectionRulesTest {
    /** ClusterState has these for plugins. */
    private static final Set<String> RAW = Set.of("section", "sections", "withEntry", "<init>");

    @Test
    void onlyTheStateItselfSeesRawSections() {
        noClasses()
                .that()
                .resideOutsideOfPackage(ClusterState.class.getPackageName())
                .should()
                .accessTargetWhere(describe("a raw section", SectionRulesTest::isRaw))
                .check(MainClasses.ALL);
    }

    @Test
    void eachSectionIsDeclaredOnceAsAConstant() {
        assertThat(declared()).extracting(Section::name).isNotEmpty().doesNotHaveDuplicates();
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName(Section.class.getName())
                .should()
                .accessTargetWhere(describe(
                        "a factory of sections, outside a static initialiser",
                        access -> access.getTargetOwner().isEquivalentTo(Section.class)
                                && Set.of("of", "ofJson").contains(access.getName())
                                && !access.getOrigin().getName().equals("<clinit>")))
                .check(MainClasses.ALL);
    }

    @Test
    void theNodeKnowsEverySectionThatIsShownLoggedOrInSnapshots() {
        assertThat(declared())
                .filteredOn(section -> section.exposure().leavesTheState())
                .containsExactlyInAnyOrderElementsOf(NodeSections.all());
    }

    private static boolean isRaw(JavaAccess<?> access) {
        return access.getTargetOwner().isEquivalentTo(ClusterState.class) && RAW.contains(access.getName());
    }

    private static List<Section<?>> declared() {
        return MainClasses.ALL.stream()
                .flatMap(type -> type.getFields().stream())
                .filter(field -> field.getRawType().isEquivalentTo(Section.class))
                .filter(field -> field.getModifiers().contains(JavaModifier.STATIC))
                .<Section<?>>map(SectionRulesTest::valueOf)
                .distinct()
                .toList();
    }

    private static Section<?> valueOf(JavaField described) {
        try {
            Field field = described.reflect();
            field.setAccessible(true);
            return (Section<?>) field.get(null);
        } catch (IllegalAccessException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
