"""Words that turn a command into something else: negations, questions, conditions, times and
opposites. Transcripts of read speech have too few of them, so they always count as common."""

TELLING_WORDS = {
    "en": """
        not don't doesn't didn't isn't aren't wasn't can't cannot won't shouldn't never no nobody
        nothing without except do does did is are was were should would could can will shall has
        have had who what when where why how which whether if unless until before after while
        because later tomorrow tonight today yesterday soon again already still always maybe
        minute minutes hour hours second seconds morning evening night noon on off up down in out
        open close closed shut lock unlock locked start stop go more less left right yes cancel
        turn turned turning switch switched set i you we he she they it the a to at for of
    """,
    "it": """
        non no mai niente nessuno senza tranne chi che cosa quando dove perché come quale quanto se
        prima dopo mentre finché domani stasera oggi ieri poi già ancora sempre forse tra fra minuti
        ore mattina sera notte hai ha è sono devo puoi accendi spegni accendere spegnere acceso
        accesa spento spenta apri chiudi aprire chiudere aperto chiuso alza abbassa su giù più meno
        sì ferma avvia blocca sblocca destra sinistra il la le lo un una di in a per con io tu
    """,
    "es": """
        no nunca jamás nada nadie sin excepto quién qué cuándo dónde por cómo cuál cuánto si antes
        después mientras hasta mañana hoy ayer luego ya todavía siempre quizás minutos horas tarde
        noche has ha está están es debo puedes enciende apaga enciendas apagues encender apagar
        encendida apagada abre cierra abras cierres abierta cerrada sube baja arriba abajo más menos
        para inicia bloquea desbloquea derecha izquierda el la los las un una de en a con yo tú
    """,
    "de": """
        nicht nein nie niemals kein keine nichts niemand ohne außer wer was wann wo warum wie welche
        ob wenn falls bevor nachdem bis morgen heute gestern später bald schon noch immer vielleicht
        minuten stunden abend nacht hast hat ist sind soll kannst an aus ein auf zu hoch runter
        einschalten ausschalten anmachen ausmachen öffnen schließen öffne schließe offen geschlossen
        mehr weniger ja stopp start rechts links der die das den dem im in um für mit ich du
    """,
    "fr": """
        ne pas non jamais rien personne sans sauf qui que quoi quand où pourquoi comment quel
        combien si avant après pendant demain hier ensuite tard déjà encore toujours dans minutes
        heures matin soir nuit as est sont dois peux allume éteins allumer éteindre allumée éteinte
        ouvre ferme ouvrir fermer ouverte monte baisse haut bas plus moins oui arrête démarre
        verrouille déverrouille droite gauche le la les un une de du des en à pour avec je tu
    """,
}
