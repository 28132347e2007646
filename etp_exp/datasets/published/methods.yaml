# Each entry is a table of the literature: where it is printed, the datasets that it covers here,
# and its methods by their keys in results.csv. A method may override its table's `limit` and `runs`.
#
#   limit      the time that each run had; left out where our source does not give it
#   algorithm  our algorithm that follows this method, beside which it is shown by default
#   leading    among the strongest on the dataset, and so shown by default too
#   extended   it had several times the usual limit, and so is not the best published mean

- source: Mauritsius, Binsar and Legowo (2021), IJICIC 17(2), Table 3
  datasets: [socha]
  methods:
    mauritsius2021: {label: E2SA 2021, limit: 120/600/1000 s, runs: 30, algorithm: e2sa}
    obit2017: {label: Obit 2017}
    aziz2017: {label: Aziz 2017}
    fong2015: {label: Fong 2015}
    fong2014: {label: Fong 2014}
    abdullah2012: {label: Abdullah 2012}
    abdullah2007: {label: Abdullah 2007}
    socha2002: {label: Socha 2002, limit: 90/900/9000 s}
    rezaeipanah2020: {label: Rezaeipanah 2020}

- source: Mauritsius, Binsar and Legowo (2021), IJICIC 17(2), Table 5
  datasets: [itc2007_pe]
  methods:
    mauritsius2021: {label: E2SA 2021, limit: 240–600 s, algorithm: e2sa}
    rezaeipanah2020: {label: Rezaeipanah 2020}

- source: Goh, Kendall and Sabar (2017), EJOR 261, Tables 5–8
  datasets: [socha, itc2002, itc2007_pe]
  limit: ITC, 190 s
  runs: 31
  methods:
    goh2017_sample_all: {label: No sampling}
    goh2017_sample_one: {label: S = 1}
    goh2017_count: {label: Count}
    goh2017_count_perturb: {label: "Count, perturbed"}
    goh2017_size: {label: Size}
    goh2017_size_perturb: {label: "Size, perturbed"}
    goh2017_clash_ratio: {label: Clash ratio}
    goh2017_clash_ratio_perturb: {label: "Clash ratio, perturbed"}

- source: Goh, Kendall and Sabar (2017), EJOR 261, Tables 9–13 and section 6.1.3
  datasets: [socha, itc2002, itc2007_pe]
  limit: ITC, 190 s
  runs: 31
  methods:
    goh2017_ts: {label: TS 2017, algorithm: ts}
    goh2017_tssp: {label: TSSP 2017, algorithm: tssp}

- source: Goh, Kendall and Sabar (2017), EJOR 261, Table 14
  datasets: [itc2007_pe]
  methods:
    cambazard2012_colouring:
      label: LS-colouring 2012
      remark: LS-colouring 2012 was feasible in 98% of its runs on instance 10. All other published runs were feasible.
    lewis2015_partialcol: {label: PARTIALCOL 2015, limit: "ITC, 247 s"}

- source: Goh, Kendall and Sabar (2017), EJOR 261, Table 16
  datasets: [socha]
  limit: no limit
  methods:
    goh2017: {label: SAR 2017, limit: "ITC, 190 s", runs: 31, algorithm: tssp_sar, leading: true}
    ceschia2012: {label: Ceschia 2012, limit: null}
    burke2003: {label: Burke 2003}
    mcmullan2007: {label: McMullan 2007}
    abdullah2009: {label: Abdullah 2009}
    obit2009: {label: Obit 2009}
    turabieh2010: {label: Turabieh 2010}
    shaker2010: {label: Shaker 2010}
    sabar2012: {label: Sabar 2012}

- source: Goh, Kendall and Sabar (2017), EJOR 261, Table 17
  datasets: [itc2002]
  limit: ITC
  methods:
    goh2017: {label: SAR 2017, limit: "ITC, 190 s", runs: 31, algorithm: tssp_sar}
    kostuch2003: {label: Kostuch 2003}
    cordeau2003: {label: Cordeau 2003}
    burke2003: {label: Burke 2003}
    digaspero2003: {label: Di Gaspero 2003}
    chiarandini2006: {label: Chiarandini 2006}
    kostuch2005: {label: Kostuch 2005, leading: true}
    ceschia2012: {label: Ceschia 2012}

- source: Goh, Kendall and Sabar (2017), EJOR 261, Table 18
  datasets: [itc2007_pe]
  limit: ITC
  methods:
    goh2017: {label: SAR 2017, limit: "ITC, 190 s", runs: 31, algorithm: tssp_sar}
    cambazard2012: {label: Cambazard 2012}
    ceschia2012: {label: Ceschia 2012}

- source: Goh, Kendall and Sabar (2017), EJOR 261, Table 19
  datasets: [socha, itc2002, itc2007_pe]
  methods:
    goh2017_5x: {label: SAR 2017, limit: "5 × ITC, 950 s", runs: 31, extended: true}

- source: Dimitsas, Nastos, Gogos and Valouxis, An exact based approach for the post enrollment course timetabling problem, Tables 3 and 4
  datasets: [itc2002, itc2007_pe]
  methods:
    dimitsas: {label: Dimitsas, limit: about 2 h, algorithm: cpsat_sa}
    dimitsas_best: {label: Best quoted by Dimitsas}

- source: Hmer and Mouhoub (2016), A multi-phase hybrid metaheuristics approach for the exam timetabling, Fig. 12
  datasets: [itc2007_exam]
  limit: ITC
  methods:
    hmer2016_hc_sa: {label: HC+SA 2016, limit: "ITC, 362 s", runs: 11, algorithm: hc_sa}
    hmer2016_sa: {label: SA 2016, limit: "ITC, 362 s", runs: 11, algorithm: sa}
    hmer2016_egd: {label: EGD 2016, limit: "ITC, 362 s", runs: 11, algorithm: egd}
    hmer2016_megd: {label: MEGD 2016, limit: "ITC, 362 s", runs: 11, algorithm: megd}
    muller2008: {label: Müller}
    gogos: {label: Gogos}
    atsuta: {label: Atsuta}
    de_smet: {label: De Smet}
    pillay: {label: Pillay}

- source: Hmer and Mouhoub (2016), A multi-phase hybrid metaheuristics approach for the exam timetabling, Table 4
  datasets: [itc2007_exam]
  methods:
    hmer2016:
      label: Hmer 2016
      limit: preprocessing
      leading: true
      remark: The paper does not say what it counts as a discovered constraint, so its counts and ours need not agree.

- source: Tuga, Berretta and Mendes (2007), ICIS, Table 1
  datasets: [lewis]
  methods:
    lewis_i: {label: Lewis I, remark: Lewis I on big_13 and big_14 is above 0 but illegible in our copy.}
    lewis_ii: {label: Lewis II, remark: Lewis II on small_14 and big_15 is above 0 but illegible in our copy.}
    lewis_iii: {label: Lewis III}

- source: Goh, Kendall, Sabar and Abdullah (2020), OPSEARCH 57, Tables 6–8
  datasets: [lewis]
  methods:
    tuga2007: {label: HSA 2007, limit: 200/400/1000 s, runs: 20, algorithm: hsa}
    liu: {label: Liu}
    ceschia2012: {label: Ceschia 2012}
    song: {label: Song, leading: true}
    goh2020: {label: Goh 2020, leading: true}

- source: Goh, Kendall, Sabar and Abdullah (2020), OPSEARCH 57, Tables 14 and 18
  datasets: [socha]
  limit: ITC
  methods:
    goh2019: {label: Goh 2019}
    goh2020: {label: Goh 2020, leading: true}
    nagata2018: {label: Nagata 2018, limit: null}

- source: Goh, Kendall, Sabar and Abdullah (2020), OPSEARCH 57, Table 19
  datasets: [itc2002]
  limit: ITC
  methods:
    goh2019: {label: Goh 2019}
    goh2020: {label: Goh 2020, leading: true}
    nagata2018: {label: Nagata 2018}

- source: Ceschia, Di Gaspero and Schaerf (2022), arXiv:2201.07525v1, Tables 11 and 12
  datasets: [itc2007_pe]
  limit: ITC
  methods:
    mayer2008: {label: Mayer 2008}
    cambazard2010: {label: Cambazard 2010}
    nagata2018: {label: Nagata 2018, leading: true}
    goh2019: {label: Goh 2019}
    goh2020: {label: Goh 2020, leading: true}

- source: Goh et al. (2019), JORS 70(6), Table 11; Ceschia, Di Gaspero and Schaerf (2022), arXiv:2201.07525v1, Table 12
  datasets: [itc2007_pe]
  methods:
    lewis2015: {label: Lewis 2015, limit: "ITC, 247 s"}

- source: Leite's ranking table in the repository FastTA-ETP-Toronto
  datasets: [carter]
  limit: no common limit
  methods:
    ele07: {label: Ele07}
    bur08: {label: Bur08}
    pil10: {label: Pil10}
    dem12: {label: Dem12}
    lei14: {label: Lei14}
    lei18: {label: Lei18, leading: true}
    fastta100: {label: FastTA100, leading: true}

- source: Ceschia, Di Gaspero and Schaerf (2022), arXiv:2201.07525v1, Table 9
  datasets: [carter]
  methods:
    bellio2021_short: {label: "Bellio 2021, short", limit: 131–1382 s}
    bellio2021_long: {label: "Bellio 2021, long", limit: 26–52 h, leading: true}
    burke_bykov2016: {label: Burke and Bykov 2016, limit: 4.6–5.7 h, leading: true}
    mandal2020: {label: Mandal 2020, limit: 1 h}

- source: Leite's ranking table in the repository FastTA-ETP-ITC2007
  datasets: [itc2007_exam]
  methods:
    col09: {label: Col09}
    byk13: {label: Byk13, leading: true}
    ham13: {label: Ham13}
    bat17: {label: Bat17, leading: true}
    lei18: {label: Lei18}
    lei19: {label: Lei19}
    fastta100: {label: FastTA100}

- source: Ceschia, Di Gaspero and Schaerf (2022), arXiv:2201.07525v1, Table 14
  datasets: [itc2007_exam]
  limit: ITC
  methods:
    burke_bykov2016: {label: Burke and Bykov 2016, leading: true}
    burke_bykov2017: {label: Burke and Bykov 2017, leading: true}
    bykov_petrovic2016: {label: Bykov and Petrovic 2016}
    gogos2010: {label: Gogos 2010}

- source: Ceschia, Di Gaspero and Schaerf (2022), arXiv:2201.07525v1, Table 13
  datasets: [itc2007_cb]
  methods:
    abdullah_turabieh2012: {label: Abdullah and Turabieh 2012, limit: 600 s}
    kiefer2017: {label: Kiefer 2017, leading: true}
    lindahl2018: {label: Lindahl 2018}

- source: Müller's description of his ITC-2007 solver, Table 4, for bests; Bettinelli et al. (2015), TOP 23, Table 3, for means
  datasets: [itc2007_cb]
  methods:
    muller2008: {label: Müller, limit: ITC, leading: true}

- source: Bettinelli et al. (2015), TOP 23, Tables 2 and 3
  datasets: [itc2007_cb]
  methods:
    lu_hao2010: {label: Lü and Hao 2010, runs: 100}
    tarawneh2013: {label: Tarawneh 2013, runs: 30}

- source: Bellio et al. (2016), Computers & Operations Research 65, Table 6
  datasets: [itc2007_cb]
  methods:
    bellio2016: {label: Bellio 2016, runs: 31, leading: true}
    bellio2016_frace: {label: Bellio 2016 F-Race, runs: 31}
    abdullah2012: {label: Abdullah 2012}
    bellio2012: {label: Bellio 2012}

- source: Bellio et al. (2016), Computers & Operations Research 65, Table 7
  datasets: [udine, easyacademy, dds]
  methods:
    bellio2016: {label: Bellio 2016, runs: 31, leading: true}
    bellio2016_frace: {label: Bellio 2016 F-Race, runs: 31}

- source: Bellio et al. (2016), Computers & Operations Research 65, Table 8
  datasets: [erlangen]
  limit: 600 s
  methods:
    bellio2016: {label: Bellio 2016, leading: true}
    bellio2016_frace:
      label: Bellio 2016 F-Race
      remark: Bellio 2016 F-Race has figures for three instances, where 26 to 71% of its runs were feasible.
    bellio2016_erlangen:
      label: Bellio 2016 Erlangen
      leading: true
      remark: Of the runs of Bellio 2016 Erlangen, 56% were feasible on 2011_2, 7% on 2012_2, 95% on 2013_1 and 86% on 2013_2.
    muller2008:
      label: Müller
      leading: true
      remark: Of Müller's runs, 32% were feasible on 2011_2, 61% on 2012_2 and 94% on 2013_1.

- source: Bellio et al. (2016), Computers & Operations Research 65, Table 9
  datasets: [itc2007_cb_ud3]
  methods:
    bellio2016: {label: Bellio 2016, leading: true}
    bellio2016_frace: {label: Bellio 2016 F-Race}
    banbara2013: {label: Banbara 2013, leading: true}

- source: Bellio et al. (2016), Computers & Operations Research 65, Table 10
  datasets: [itc2007_cb_ud4]
  methods:
    bellio2016: {label: Bellio 2016, leading: true}
    bellio2016_frace: {label: Bellio 2016 F-Race}
    banbara2013: {label: Banbara 2013, leading: true}

- source: Bellio et al. (2016), Computers & Operations Research 65, Table 11
  datasets: [itc2007_cb_ud5]
  methods:
    bellio2016: {label: Bellio 2016, leading: true}
    bellio2016_frace: {label: Bellio 2016 F-Race}
    banbara2013: {label: Banbara 2013, leading: true}

- source: Ceschia, Di Gaspero and Schaerf (2022), arXiv:2201.07525v1, Table 15
  datasets: [xhstt]
  methods:
    demirovic2017: {label: Demirović 2017, limit: 1000 s, leading: true}
    demirovic2018: {label: Demirović 2018, limit: 1000 s, leading: true}
    teixeira2018: {label: Teixeira 2018, limit: 1000 s, leading: true}
    fonseca2017: {label: Fonseca 2017}
    kheiri2017: {label: Kheiri 2017, leading: true}

- source: the timetables in the XHSTT-2014 archive
  datasets: [xhstt]
  methods:
    goal2015:
      label: GOAL 2015
      limit: 500–1000 s
      remark: GOAL's runs of 2015 may have started from an earlier record.
    khe14:
      label: KHE 2014
      remark: KHE's figure is the best of its timetables in the archive.
    kheiri2017_file:
      label: Kheiri 2017, in the archive
      limit: 29–3176 s
      remark: Kheiri's timetables in the archive are of chosen runs.
    lectio2012: {label: Lectio 2012}

- source: dsumsoftware.com/itc2019, as of April 2021
  datasets: [itc2019]
  methods:
    dsum2019: {label: DSUM 2019, leading: true, remark: DSUM 2019 is the competition's entry.}
    dsum2021: {label: DSUM 2021, leading: true}
