import java.io.File;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.OWLXMLOntologyFormat;
import org.semanticweb.owlapi.model.IRI;

/** Convert INPUT OUTPUT: write an ontology as OWL/XML. */
public class Convert {
    public static void main(String[] files) throws Exception {
        var manager = OWLManager.createOWLOntologyManager();
        var ontology = manager.loadOntologyFromOntologyDocument(new File(files[0]));
        manager.saveOntology(ontology, new OWLXMLOntologyFormat(), IRI.create(new File(files[1])));
    }
}
