PREFIX : <http://example.org/health#>
INSERT DATA { :claim1 :hasAmount 7000 }
