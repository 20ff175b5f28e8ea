//! Every header and word that has a meaning, in one table.
//!
//! An entry is in lower case, with only its letters and digits: `endoftest` stands for "End of
//! test" and `END_OF_TEST`. To teach the reader a synonym, add it here.

use std::collections::HashMap;
use std::sync::LazyLock;

macro_rules! vocabulary {
    ($($(#[$doc:meta])* $term:ident = $words:literal,)+) => {
        /// A meaning that a header or a cell can have.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Term {
            $($(#[$doc])* $term,)+
        }

        const ENTRIES: &[&str] = &[$($words),+];
    };
}

vocabulary! {
    // Headers of the clock

    /// The documented names of failure times.
    Time = "time times t ft failuretime failuretimes cumulativetime cumtime \
        cumulativefailuretime timeoffailure",
    /// When a ticket was opened, or a failure came.
    Created = "created createdat createdon createddate createdtime creationdate creationtime \
        datecreated opened openedat dateopened opendate reported reportedat reportedon \
        reporteddate datereported failuredate dateoffailure failedat occurred occurredat \
        detected detectedat erstellt submitted datesubmitted submitteddate submittedon \
        systemcreateddate syscreatedon",
    /// Dates of any kind.
    Date = "date dates datetime timestamp datum weekending weekstarting weekbeginning \
        weekcommencing weekof",
    /// Other names of time in operation.
    Age = "age elapsed elapsedtime testtime operatingtime runtime cumulativetesttime zeit \
        timetoevent stateendtime timetofor",
    /// A unit that names the clock.
    TimeUnit = "hours hour hrs days day weeks week months month minutes seconds cycles miles \
        mileage km",
    /// Words that name the clock when a unit follows, as in "Test hours".
    BeforeUnit = "test operating cumulative cum running failure",
    /// The first column of a spreadsheet's pivot table.
    RowLabels = "rowlabels zeilenbeschriftungen étiquettesdelignes etiquetasdefila",
    /// The time of day beside a date.
    TimeOfDay = "time timeofday zeit uhrzeit",
    /// Names under which numbers beside dates may be times of day.
    VagueTime = "time times zeit failuretime timeoffailure",
    /// Times between failures.
    Gap = "if it tbf gap gaps interfailure interfailuretime interfailuretimes interarrival \
        interarrivaltime timebetweenfailures timebetweenfailure timesincelastfailure",
    /// Words that make a header one of those, with a word for what they lie between.
    Between = "between since",
    /// What gaps lie between.
    Gapped = "failure failures fault faults breakdown breakdowns incident incidents last previous",
    /// Words of a date that tells when a system entered service.
    InService = "install installed installation commissioned commissioning service inservice delivered \
        delivery purchase purchased bought acquired ship shipped sold built manufactured inbetriebnahme",
    /// Words of a date that tells when a failure came.
    Opening = "created creation opened reported submitted found raised logged detected \
        discovered occurred failure failed filed entered received incident erstellt angelegt \
        gemeldet création créé creado creada creato criado aangemaakt utworzono создано 创建日期 作成日",
    /// Parts of a header whose dates tell what became of a failure.
    Later = "closed resolved resolution updated modified due changed edited fixed completed \
        finished merged verified repaired viewed activity lastseen lastchange lastupdate lastmod \
        deltats aktualisiert geändert erledigt geschlossen gelöst modifi misàjour miseàjour \
        résolu fermé actualiza resuelt cerrad aggiornat risolt atualizad resolvid bijgewerkt \
        gewijzigd opgelost aktualizow обновл изменен решен закрыт 更新 解决 解決 수정 업데이트 fixdate \
        repairdate completion solved",
    /// Objects inside a ticket, whose dates are not the ticket's.
    Attachment = "comments comment milestone user author assignee assignees labels reactions \
        reviews commits worklog worklogs changelog histories attachment attachments repository",

    // Periods, in a header or in a label such as "Week 3"

    /// A numbered day.
    Day = "day dy tag jour día dia 日 일",
    /// A week.
    Week = "week wk w cw kw ww weekno weeknum weeknumber workweek isoweek yearweek woche \
        kalenderwoche semaine semana settimana tydzień неделя 周 週 第周 第週 주",
    /// A month.
    Month = "month mon mth mo m yearmonth yyyymm monat mois mes mês mese maand miesiąc месяц 月 \
        月份 월",
    /// A quarter of a year.
    Quarter = "quarter qtr q quartal trimestre kwartaal квартал 季度",
    /// Half of a year.
    Half = "half h semester halbjahr",
    /// A year.
    Year = "year yr fy cy jahr année annee año ano anno jaar rok год 年 年份 年度 년 년도 연도",
    /// Other periods that follow one another.
    Stage = "sprint iteration period periode interval stage",
    /// What stands before the date that opens a week.
    WeekOf = "weekof wc weekcommencing weekstarting weekbeginning",
    /// What stands before the date that closes one.
    WeekEnding = "we weekending",
    /// Parts of a header whose dates open their periods.
    Opens = "start begin commenc weekof",
    /// Parts of a header whose dates close their periods.
    Closes = "end",

    // Headers of counts

    /// The documented names of counts.
    Count = "count counts fc failurecount faultcount defectcount bugcount",
    /// What is counted.
    Failures = "fault faults failures defects bugs errors incidents numberoffailures \
        numberoffaults numberofdefects numfailures nfailures newfailures newdefects newbugs \
        defectsfound bugsfound failuresfound anzahl",
    /// How a pivot table's header of counts begins.
    CountOf = "countof anzahlvon nombrede cuentade",
    /// What R and pandas call the size of a group.
    Tally = "n freq 0",
    /// Running totals.
    Total = "cfc cumulativefailures cumulativefaults cumulativedefects cumulativebugs \
        cumulativecount cumulativefailurecount cumfailures cumcount totalfailures",
    /// Words for a running total of anything.
    Cumulative = "cumulative cumulated cum cumul accumulated running total odometer meter kumuliert",
    /// ReliaSoft's names for the number of failures that one row stands for.
    InState = "numberinstate numberinevent numberingroup",
    /// The number of a failure in its log.
    FailureNumber = "fn failurenumber failureno",
    /// Words for the number of failures that one row stands for.
    Quantity = "qty quantity frequency freq fixes occurrences multiplicity menge häufigkeit \
        quantité cantidad pieces pcs stück",
    /// Words that hint at counts of failures.
    Countable = "total opened new failures faults defects bugs errors found cum cumulative \
        crashes outages issues tickets repairs claims returns events incidents alarms breakdowns \
        problems reported raised fails failed breaks leaks stops stoppages ausfälle fehler",
    /// The counts of SFRAT and C-SFRAT.
    Sfrat = "fc cfc",
    /// The counts and events of Rsrat and pysrat, beside which `time` is an interval's length.
    Rsrat = "fault indicator",
    /// Names of counts that are never those of running totals.
    PerInterval = "count fc fault",
    /// Names of a failure's number, if the cells count up.
    Numbered = "failure event",

    // Headers of events

    /// The documented names of events.
    Event = "event events eventtype indicator censored suspended suspension",
    /// Names of events, if their cells are flags.
    MaybeEvent = "status state failed failure",
    /// Those of them that, beside dates, tell what became of a ticket.
    State = "status state",
    /// Names under which even one `F` is a failure.
    Status = "status state result outcome condition fs fors statefs statefors",
    /// Names of a test's result.
    Result = "result results outcome status conclusion verdict testresult teststatus passfail pf \
        ergebnis résultat resultado",
    /// Words for a result, whose few codes must be told apart even if they are not known.
    Verdict = "result outcome conclusion verdict ergebnis résultat resultado exit returncode",
    /// Words for a failure, in a header over yes and no.
    Fault = "defect fault failure failed bug crash crashed error incident problem issue",
    /// Flags for which yes is an end.
    Censored = "censored suspended suspension",
    /// Flags for ends, in which programs differ on what yes means.
    EndFlag = "retirement retired censor censoring cens iscensored end ended isend endofservice \
        endoflife scrapped removed",
    /// Flags for which no is a row on which nothing failed.
    FailureFlag = "failed failure fail isfailure isfailed crashed crash error isbug defect \
        defective",
    /// Flags for which yes is a row on which nothing failed.
    SuccessFlag = "passed pass success successful succeeded ok isok issuccess",
    /// Names of columns that tell what kind of ticket or job a row is.
    Kind = "type kind tracker category typ vorgangstyp issuetype worktype tipo art",
    /// Those of them that more often sort failures.
    Category = "category",
    /// Words for what only a failure has.
    Cause = "cause mode severity symptom",

    // Headers of systems

    /// The documented names of systems.
    System = "system systemid systemname",
    /// Other names that are taken for systems.
    Equipment = "unit unitid machine machineid asset assetid equipment equipmentid vehicle \
        vehicleid serialnumber rig device deviceid",
    /// Words for things that may be the systems of a fleet.
    MaybeSystem = "system sys unit machine asset equipment vehicle rig device serial sn vin \
        aircraft plane airplane tail registration engine pump truck bus car locomotive train \
        ship vessel turbine compressor generator motor robot server host hostname node printer \
        tool item article specimen sample subject patient prototype anlage maschine gerät \
        fahrzeug seriennummer équipement equipo máquina tag line station bench stand \
        chamber loco lift elevator crane boiler transformer inverter drone",
    /// Words for what has a history of its own, when a log names no systems.
    Product = "project product repo repository release version versions dataset application app \
        program programme site plant fleet phase campaign",

    // Headers of the bounds of observation

    /// When observation began.
    Start = "start entry starttime startdate tstart",
    /// When a counted interval began.
    From = "from intervalstart",
    /// When an interval ended: the clock, where no other column is.
    To = "end to endtime enddate intervalend tstop stop stoptime",
    /// When observation ended, if each system has one value.
    End = "endtime endofobservation observationend endoftest testend censortime censoringtime \
        observeduntil",
    /// Words that hint at when observation began.
    MaybeStart = "start started begin began entry entered from since install installed \
        installation commissioned commissioning commission service inservice delivered delivery \
        deployed truncation inbetriebnahme beginn purchase purchased bought acquired joined \
        enrolled",
    /// Words that hint at when observation ended.
    MaybeEnd = "end ended stop until censor censoring censored retired retirement decommissioned \
        scrapped removed current total final last followup exit ende",
    /// Words for how long something went on.
    Span = "length duration observed observation watched monitored followed dauer",

    // Headers of other columns

    /// Words for how much the systems were used.
    Use = "hours hrs hour effort usage use exposure miles mileage km kilometres kilometers \
        distance odometer cycles flights landings sorties missions trips runs tests executed \
        executions execution trials demands starts operations transactions requests sessions \
        users testers installs units fleet population uptime runtime operating cpu \
        betriebsstunden stunden heures horas run cases vehicles machines systems devices \
        customers installed fielded deployed shipped testtime operatingtime person staff tonnes \
        tons throughput produced views visits",
    /// The shots of one-shot items.
    Trials = "trials shots launches firings",
    /// Words for what a failure cost, or what became of it.
    Upkeep = "repair downtime down outage mttr ttr fix spent estimate estimated labor labour \
        cost costs price duration closed fixed resolved open backlog remaining rejected deferred \
        delay response restore retest verified verification",
    /// Words for what describes a failure.
    FailureField = "mode cause severity sev priority prio criticality class classification \
        category type kind component components subsystem module part label labels tags symptom \
        resolution status state code effectiveness impact reason schweregrad priorität ursache \
        urgency level grade risk problem issue subtype kategorie komponente modul fehlerart \
        gravité priorité catégorie composant severidad gravedad prioridad categoría componente \
        causa tipo",
    /// Other words for what changes no answer.
    Aside = "note notes comment comments description remark remarks summary title text test \
        tester testcase case build version phase sprint release operator technician engineer \
        owner author assignee reporter by shift votes watchers points weight rank percent pct \
        rate ratio coverage mtbf average avg mean target goal plan planned expected predicted \
        forecast temperature temp year month week quarter weekday os platform browser \
        environment customer country voltage load rating pressure speed velocity team squad crew \
        group department developer dev qa finder inspector mechanic assigned user client vendor \
        supplier channel branch env config configuration language locale suite scenario weather \
        details bearbeiter melder bemerkung beschreibung lines loc sloc kloc churn commit \
        commits files merges stories features reopen reopened escalation parts duplicates area feature function screen \
        page package layer topic origin source trigger detection method activity action \
        disposition exception signature bereich workstream discipline who responsible epic \
        effect mechanism importance subassembly assembly",
    /// Words for a cell that may hold several labels.
    List = "labels tags components keywords versions",
    /// Numbers that only tell rows apart.
    Identifier = "id no nr num number index idx key row issueid unnamed0 rowid rownames ref \
        reference",
    /// A ticket's key.
    Ticket = "issuekey issueid key ticket ticketid bugid number",
    /// A ticket's key, unless it names systems.
    MaybeTicket = "id iid workitemid systemid defectid incidentid incidentnumber ticketnumber",
    /// Columns of a tracker's export, in which a system describes the ticket.
    Tracker = "title summary assignee reporter",
    /// Other columns that only a tracker's export has.
    TicketField = "issuetype workitemtype resolution labels votes storypoints milestone updated \
        updatedat shortdescription shortdesc assignmentgroup zusammenfassung vorgangsschlüssel",
    /// How the keys begin that GitHub gives only to pull requests.
    PullRequest = "pullrequest ispullrequest",

    // Cells

    /// A flag that is set.
    Yes = "true yes y ja wahr oui vrai sí verdadero",
    /// A flag that is not set.
    No = "false no n nein nee falsch non faux falso",
    /// A failure.
    Failed = "f fail failed failure",
    /// A failure, in a column that is known to hold events.
    AlsoFailed = "error errored failing fault breakdown crash crashed broken timedout timeout \
        startupfailure nok notok ng ko fehler ausfall fehlgeschlagen red nio down fallo échec falha",
    /// What is done about a failure, which in a column of events stands for it.
    Repaired = "repair repaired replacement replaced replace",
    /// The end of observation.
    Ended = "e end endoftest endofobservation s suspended suspension censored rightcensored \
        survived censor",
    /// What may be an end, on a system's last row.
    MaybeEnded = "retired retirement scrapped sold removed decommissioned stop stopped running \
        inservice endofservice endoflife endofstudy endofhistory testend eot eos eol ende fin \
        stillrunning stillinservice testended teststopped testcomplete testcompleted \
        testfinished testterminated endoftrial nofailure",
    /// The start of observation.
    Started = "start begin started startoftest startofobservation entry",
    /// A test on which nothing failed.
    Passed = "pass passed passing ok okay success successful succeeded good green nofailure \
        bestanden erfolgreich réussi up nofault nofaultfound correcto aprobado",
    /// What turns a word into its opposite, as in "go" and "no-go".
    Negation = "n no non not nicht não",
    /// Values that grade a failure, or say where in a program it lies.
    Descriptive = "critical blocker major minor trivial cosmetic high medium low severe moderate \
        hoch mittel niedrig ui gui api db database backend frontend network hardware software \
        firmware electrical mechanical hydraulic hang leak wear",
    /// A test without a result.
    Skipped = "skip skipped cancelled canceled blocked notrun notexecuted untested neutral pending",
    /// What became of a ticket.
    Workflow = "open closed new done fixed resolved reopened assigned inprogress todo verified close \
        completed complete comp offen erledigt geschlossen",
    /// Tickets and jobs that are not failures.
    NoFailure = "story userstory task subtask epic feature newfeature featurerequest enhancement \
        improvement question pm inspection pullrequest mergerequest request servicerequest \
        documentation calibration information",
    /// Words for work that was planned.
    Planned = "preventive preventative predictive scheduled planned routine preventiva préventive geplant",
    /// Rows that stand for no failure, whatever their column.
    Void = "info informational debug duplicate notabug invalid",
    /// Parts of a header whose dates tell when a repair was done, which may be all that a workshop keeps.
    RepairDate = "repair completed completion finished",
    /// Words for work that a failure called for.
    Corrective = "corrective reactive breakdown unplanned unscheduled emergency cm corretiva correctiva",
    /// The label of a row that sums the others.
    TotalRow = "total totals grandtotal subtotal sum average mean summe gesamt gesamtergebnis",
    /// What a row of units says, beside units of time.
    UnitRow = "unit units utc cycles km miles count number",
    /// The marks of a time before noon.
    Morning = "am vorm vm",
    /// The marks of a time after noon.
    Afternoon = "pm nachm nm",

    // Keys of JSON

    /// The list of records in one page of a service's answer.
    Records = "items issues nodes edges value values results result bugs records data workflowruns",
    /// The number of records on all pages.
    TotalRecords = "total totalcount odatacount totalresults count totalsize totalelements \
        totalitems totalmatches totalrecords totalentries",
    /// The number of a page.
    Page = "page pagenumber currentpage",
    /// The number of pages.
    TotalPages = "totalpages pagecount lastpage pages",
    /// Where the next page is.
    NextPage = "nextpagetoken nextpage next odatanextlink nextlink continuationtoken nextcursor \
        nextrecordsurl",
    /// A flag that more pages follow.
    MorePages = "hasnextpage hasmore incompleteresults more",
    /// A flag that no page follows.
    LastPage = "islast islastpage",
}

/// Each entry, with a bit for each of its terms.
static INDEX: LazyLock<HashMap<&str, u128>> = LazyLock::new(|| {
    const { assert!(ENTRIES.len() <= 128) };
    let mut index = HashMap::new();
    for (term, entries) in ENTRIES.iter().enumerate() {
        for entry in entries.split(' ') {
            *index.entry(entry).or_default() |= 1 << term;
        }
    }
    index
});

/// A text in the form of an entry.
pub(crate) fn plain(text: &str) -> String {
    let text = crate::value::number::ascii(text);
    let letters = text.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

impl Term {
    pub fn entries(self) -> impl Iterator<Item = &'static str> {
        ENTRIES[self as usize].split(' ')
    }

    /// Whether a whole text has this meaning.
    pub fn fits(self, text: &str) -> bool {
        const LONGEST: usize = 60;
        let has_bit = |terms: &u128| terms >> self as u32 & 1 == 1;
        text.len() <= LONGEST && INDEX.get(&*plain(text)).is_some_and(has_bit)
    }

    /// Whether a text holds an entry, even inside a longer word.
    pub fn is_within(self, text: &str) -> bool {
        let text = plain(text);
        self.entries().any(|entry| text.contains(entry))
    }

    /// Whether a text begins with an entry.
    pub fn begins(self, text: &str) -> bool {
        let text = plain(text);
        self.entries().any(|entry| text.starts_with(entry))
    }
}

#[test]
fn entries_are_in_their_plain_form() {
    for entry in ENTRIES.iter().flat_map(|entries| entries.split(' ')) {
        assert!(!entry.is_empty() && plain(entry) == entry, "{entry:?}");
    }
}
