import java.io.*;
import java.util.*;
import java.util.function.BiFunction;
import org.coode.owlapi.functionalparser.OWLFunctionalSyntaxOWLParser;
import org.semanticweb.HermiT.*;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.*;

/** Reads lines of "mode TAB milliseconds TAB ontology" and answers each with a line: a status, then facts. */
public class Driver {
    public static void main(String[] arguments) throws Exception {
        var input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        for (String line; (line = input.readLine()) != null; ) {
            String[] request = line.split("\t", 3);
            String[] answer = {"timeout"};
            Thread worker = new Thread(() -> {
                try {
                    answer[0] = answer(request[2], request[0].equals("all"));
                } catch (Throwable error) {
                    answer[0] = "crash\t" + error.toString().replaceAll("\\s+", " ");
                }
            });
            worker.setDaemon(true);
            worker.start();
            worker.join(Long.parseLong(request[1]));
            String result = answer[0];
            if (worker.isAlive()) stop(worker);
            System.out.println(worker.isAlive() ? "stuck" : result);
        }
    }

    /** HermiT does not look for interrupts everywhere. Where Java cannot stop a thread, the caller restarts. */
    static void stop(Thread worker) throws InterruptedException {
        try {
            Thread.class.getMethod("stop").invoke(worker);
        } catch (ReflectiveOperationException unsupported) {
            return;
        }
        worker.join(1000);
    }

    static String answer(String text, boolean all) throws Exception {
        OWLOntology ontology = OWLManager.createOWLOntologyManager().createOntology();
        new OWLFunctionalSyntaxOWLParser().parse(new StringDocumentSource(text), ontology);
        Reasoner hermit = new Reasoner(new Configuration(), ontology);
        if (!hermit.isConsistent()) return "ok\tinconsistent";
        StringBuilder out = new StringBuilder("ok");
        if (!all) return out.toString();
        for (OWLClass c : ontology.getClassesInSignature()) {
            add(out, "class", c, hermit.getSuperClasses(c, false).getFlattened());
            add(out, "class", c, hermit.getEquivalentClasses(c).getEntities());
        }
        for (OWLObjectProperty p : ontology.getObjectPropertiesInSignature()) {
            add(out, "role", p, hermit.getSuperObjectProperties(p, false).getFlattened());
            add(out, "role", p, hermit.getEquivalentObjectProperties(p).getEntities());
        }
        for (OWLDataProperty p : ontology.getDataPropertiesInSignature()) {
            add(out, "attribute", p, hermit.getSuperDataProperties(p, false).getFlattened());
            add(out, "attribute", p, hermit.getEquivalentDataProperties(p).getEntities());
        }
        for (OWLNamedIndividual x : ontology.getIndividualsInSignature()) {
            add(out, "type", x, hermit.getTypes(x, false).getFlattened());
            add(out, "same", x, hermit.getSameIndividuals(x).getEntities());
        }
        try {
            return out + links(ontology, (x, p) -> hermit.getObjectPropertyValues(x, p).getFlattened());
        } catch (ConcurrentModificationException fault) {
            Reasoner fresh = new Reasoner(new Configuration(), ontology);
            var everyone = new ArrayList<>(ontology.getIndividualsInSignature());
            return out + links(ontology, (x, p) -> values(fresh, x, p, everyone));
        }
    }

    static String links(OWLOntology ontology, BiFunction<OWLNamedIndividual, OWLObjectProperty, Set<?>> values) {
        StringBuilder out = new StringBuilder();
        for (OWLNamedIndividual x : ontology.getIndividualsInSignature())
            for (OWLObjectProperty p : ontology.getObjectPropertiesInSignature())
                if (!p.isBuiltIn()) add(out, "link " + p.getIRI(), x, values.apply(x, p));
        return out.toString();
    }

    /** The candidates that must be p-values of x, by halving. HermiT's own list can throw after a merge. */
    static Set<OWLNamedIndividual> values(
            Reasoner hermit, OWLNamedIndividual x, OWLObjectProperty p, List<OWLNamedIndividual> candidates) {
        OWLDataFactory make = hermit.getDataFactory();
        var others = make.getOWLObjectOneOf(new HashSet<>(candidates)).getObjectComplementOf();
        var avoids = make.getOWLObjectAllValuesFrom(p, others);
        if (hermit.isSatisfiable(make.getOWLObjectIntersectionOf(make.getOWLObjectOneOf(x), avoids)))
            return new HashSet<>();
        int size = candidates.size();
        if (size == 1) return new HashSet<>(candidates);
        var found = values(hermit, x, p, candidates.subList(0, size / 2));
        found.addAll(values(hermit, x, p, candidates.subList(size / 2, size)));
        return found;
    }

    static void add(StringBuilder out, String kind, OWLEntity subject, Set<?> objects) {
        for (Object object : objects)
            if (object instanceof OWLEntity entity)
                out.append("\t" + kind + " " + subject.getIRI() + " " + entity.getIRI());
    }
}
