// Small valid tables in each layout. Their figures are invented.
import { table } from "./scenarios.js";

const tabs = (text: string): string => table(text).replaceAll(";", "\t");
const titled = (title: string, text: string): string => `Utopia, ${title}\tLast modified: 1 May 2020\n\n${table(text)}`;
const file = (name: string, key: string, text: string, options?: object, beside?: object) => ({
  name,
  key,
  text,
  options,
  beside,
});
const mali = { where: { country: "Mali" } };
const BY_SEX = "Year Age Female Male Total";
const BULK = "LocID,ISO3_code,Location,Variant,Time,AgeGrp";
const SHEET = 'Index,Variant,"Region, subregion, country or area *",Country code,Type';

/** Each with the key of a scenario that takes it. */
export const PUBLISHED = {
  plain: file(
    "a.csv",
    "rates.death",
    table("Deaths per 1000 / age,year,rate / 0,2000,50 / 1-4,2000,9 / 5+,2000,20 / Source: none"),
    { per: 1000 },
  ),
  "hmd rates": file(
    "a.txt",
    "rates.death",
    titled("Death rates (period 1x1)", `${BY_SEX} / 2000 0 0.1 0.1 0.1 / 2000 1 0.01 0.02 0.01 / 2000 2+ 0.5 0.6 0.5`),
  ),
  "hmd life table": file(
    "a.txt",
    "rates.death",
    titled("Life tables (period 5x1), Total", "Year Age qx ax lx ex / 2000 0-4 0.2 1 1 1 / 2000 5+ 1 1 1 1"),
  ),
  "hmd population": file(
    "a.txt",
    "population.table",
    titled("Population size (1-year)", `${BY_SEX} / 2000- 0 1 2 3 / 2000+ 0 4 5 9 / 2000+ 1+ 4 5 9`),
  ),
  hfd: file(
    "a.txt",
    "rates.birth",
    titled("Period fertility", "Year Age ASFR / 2000 12- 0.1 / 2000 13 0.1 / 2003 54 0.1 / 2003 55+ 0.2"),
  ),
  "un deaths": file(
    "mxF.txt",
    "rates.death",
    tabs("country_code;name;age;2000-2005 / 466;Mali;0;0.05 / 466;Mali;1;0.01 / 466;Mali;100;0.6 / 4;Utopia;0;0.07"),
    mali,
    { "men.csv": table("sex,rate / male,0.02") },
  ),
  "un births": file(
    "percentASFR.txt",
    "rates.birth",
    tabs("country_code;name;age;1995-2000;2000-2005 / 466;Mali;20-24;60;50 / 466;Mali;25-29;40;50"),
    { tfr: "tfr.txt" },
    { "tfr.txt": tabs("country_code;name;1995-2000;2000-2005 / 466;Mali;5;4") },
  ),
  "un tfr": file(
    "tfr.txt",
    "rates.birth",
    tabs("country_code;name;2000-2005;last.observed / 466;Mali;5;2018"),
    { file: "percentASFR.txt", tfr: "tfr.txt" },
    { "percentASFR.txt": tabs("country_code;name;age;2000-2005 / 466;Mali;20-24;60 / 466;Mali;25-29;40") },
  ),
  "un population": file(
    "popAge1dt.csv",
    "population.table",
    table("country_code,year,age,popM,popF,pop / 466,1999,0,1.5,2,3.5 / 466,1999,1,1,1,2 / 4,1999,0,1,1,2"),
    mali,
  ),
  "un migration": file(
    "migrationM5.txt",
    "netMigration",
    tabs("country_code;country;age;2000-2005 / 466;Mali;0-4;-0.002 / 466;Mali;5-9;0.004"),
  ),
  "un sex ratio": file(
    "sexRatio.txt",
    "sexRatio",
    tabs("country_code;name;2000-2002;2002-2004 / 466;Mali;1.02;1.08 / 4;Utopia;1;1"),
    mali,
  ),
  "un bulk": file(
    "a.csv",
    "rates.death",
    table(
      `${BULK},Sex,mx,qx / 466,MLI,Mali,Medium,2000,0,Female,0.5,0.4 / 466,MLI,Mali,Medium,2000,0,Male,0.6,0.5 / 466,MLI,Mali,Medium,2000,0,Total,0.6,0.5`,
    ),
  ),
  "un sheet": file(
    "a.csv",
    "rates.birth",
    table(
      `United Nations / World Population Prospects 2019 / "File X/1: Fertility rates by age of mother (births per 1000 women)" / ${SHEET},Period,15-19,20-24 / 1,Estimates,Regions,1802,Label/Separator,2020,…,… / 2,Estimates,Mali,466,Country/Area,2000-2005,150,250`,
    ),
  ),
  "eurostat births": file(
    "estat_demo_frate.tsv",
    "rates.birth",
    tabs(
      "freq,unit,age,agedef,geo\\TIME_PERIOD;2000 ;2001  / A,NR,TOTAL,COMPLET,FR;2 ;2 p / A,NR,Y48,COMPLET,FR;0.1 ;0.1 / A,NR,Y48-49,COMPLET,FR;0.2 ;0.2 / A,NR,Y49,COMPLET,FR;0.3 ;:  / A,NR,Y_GE50,COMPLET,FR;0.01 ;0.01",
    ),
  ),
  "eurostat population": file(
    "demo_pjan.tsv",
    "population.table",
    tabs(
      "freq,unit,age,sex,geo\\TIME_PERIOD;2000 / A,NR,Y_LT1,F,FR;5 / A,NR,Y_LT1,M,FR;5 / A,NR,Y_LT1,T,FR;10 / A,NR,Y_OPEN,F,FR;7 / A,NR,Y_OPEN,M,FR;7",
    ),
  ),
  "socsim deaths": file(
    "m",
    "rates.death",
    table("* note / death 1 F single / 0 6 0.01 / 100 0 0.001 / death 1 M single / 100 0 0.002"),
  ),
  "socsim births": file(
    "f",
    "rates.birth",
    table(
      "birth 1 F single 0 / 20 0 0 / 50 0 0.01 / birth 1 F married 0 / 50 0 0.02 / birth 1 F married 2 / 50 0 0.03",
    ),
  ),
  "micsim rates": file(
    "r.csv",
    "rates.region",
    table('"","mort_f_A","fert_A_1_2","rate_A_B","rate_B_A" / "0",0.1,0.2,0.3,0.1 / "1",0.1,0.2,0.2,0.1'),
  ),
  "micsim people": file(
    "p.csv",
    "population.people",
    table("ID,birthDate,initState / 1,19800101,f/B/2 / 2,19700615,m/A/999"),
  ),
  "micsim immigrants": file(
    "i.csv",
    "immigration",
    table("ID,immigrDate,birthDate,immigrInitState / 1,20010101,19800101,f/B/4+ / 2,20020101,19800230,m/A/999"),
  ),
};

export const EPISODES = {
  dates: {
    text: table(
      "id,born,start,stop,from,to,weight,sex / 1,1980-03-01,1995-03-01,2004-06-12,NM,M,1.4,F / 1,1980-03-01,2004-06-12,2008-05-30,M,,1.4,F / 2,1975-01-20,1990-01-20,2008-05-30,NM,,0.8,M",
    ),
    flags: { by: ["sex"] },
  },
  years: { text: table("id,start,stop,from,to,since / 1,0,4.5,NM,M,0 / 1,4.5,9,M,D,4.5 / 2,1,7,NM,cens,0"), flags: {} },
  months: { text: table("born,start,stop,from,to / 960,1140,1250,NM,M / 900,1080,1300,NM,"), flags: { time: "cmc" } },
  mstate: {
    text: table(
      "id,from,to,trans,Tstart,Tstop,status / 1,1,2,1,0,22,1 / 1,1,3,2,0,22,0 / 1,2,3,3,22,995,0 / 2,1,2,1,0,40,0 / 2,1,3,2,0,40,1",
    ),
    flags: { time: "days" },
  },
  biograph: {
    text: table("ID,born,start,end,path,Tr1,Tr2 / 1,1960,1975,2000,HMD,1985.5,1990 / 2,1970,1985,2000,H,NA,NA"),
    flags: {},
  },
  micsim: {
    text: table(
      "ID,birthDate,Tstart,Tstop,statusEntry,statusExit,OD,ns,Episode,sex,marital / 1,19800101,20000101,20050615,0,1,NM->M,2,1,f,NM / 1,19800101,20050615,20100101,1,0,cens,2,2,f,M / 2,19500101,20000101,20030230,0,1,dead,1,1,m,NM",
    ),
    flags: { event: "marital" },
  },
};

export const TARGETS = table(
  "indicator,sex,year,value,tolerance,use,source / births,,2000-2003,20,2,fit,a survey / deaths/population,female,2001,0.01,0.002,hold-out, / tfr,,2002,2.1,0.1,,",
);

export const PANEL = table(
  [
    "person,year,age,sex,education,home,family,legal,place,crossing,wage,spouse",
    "1,1990,17,male,low,Centre,yes,no,Centre,,,",
    "1,1991,18,male,low,Centre,yes,no,Coast,Bridge,6.5,",
    "1,1992,19,male,low,Centre,yes,no,Coast,,7,2",
    "2,1991,17,female,high,South,no,no,South,,,",
    "2,1992,18,female,high,South,no,no,North,,,1",
    "3,1995,19,male,high,North,no,yes,North,,,",
    "3,1996,20,male,high,North,no,yes,Inland,,9,",
  ].join(" / "),
);
